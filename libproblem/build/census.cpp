#include "libproblem/build/census.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/build/in_memory.hpp"
#include "libproblem/build/lower.hpp"
#include "libproblem/build/splitter.hpp"

namespace bddstream::build {
namespace {

/// The example is by the manager's variable. Counting takes memory beside the graph's, and there is
/// no census if that is lacking.
std::optional<Census> census_of(const sbdd::Bdd& f) {
  if (f.empty()) return std::nullopt;
  try {
    Census census = {count(f), {}};
    if (const auto path = satisfy(f)) {
      census.example.resize(f.manager().variables());
      for (const auto [var, value] : *path) census.example[var] = value;
    }
    return census;
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
}

/// Counts part by part. Counts are over all variables, and the example is by level, from 0.
class PartwiseCensus {
 public:
  explicit PartwiseCensus(Node variables) : variables_(variables) {}

  Census of(const Network& cone) {
    const Signal root = cone.roots.front();
    if (root == Signal::constant(false)) return {};
    const std::vector<Level> support = cone_of(cone, root).support;
    Splitter::Part part = splitter_.solve(cone, support);
    if (!part.bdd.empty()) part.bdd.manager().release_memory();
    if (auto census = census_of(std::exchange(part.bdd, {}))) return *std::move(census);
    if (part.table) return of_table(*part.table, support);
    Census low = of(half(cone, support.front(), false));
    Census high = of(half(cone, support.front(), true));
    if (high.count != 0) high.example[support.front() - 1] = true;
    return {(low.count + high.count) / 2, std::move(low.count != 0 ? low : high).example};
  }

 private:
  Census of_table(TruthTable& table, std::span<const Level> levels) const {
    std::uint64_t ones = 0;
    std::uint64_t first_row = 0;
    std::uint64_t row = 0;
    for (std::uint64_t block = 0; block < table.blocks(); ++block) {
      throw_if_stop_requested();
      for (const std::uint64_t word : table.block(block)) {
        if (word != 0) {
          if (ones == 0) first_row = row + std::countr_zero(word);
          ones += std::popcount(word);
        }
        row += 64;
      }
    }
    Census census = {(mpz_class(ones) << variables_) / row, {}};
    if (ones != 0) {
      census.example.resize(variables_);
      for (std::size_t i = 0; i < levels.size(); ++i) {
        census.example[levels[i] - 1] = (first_row >> (levels.size() - 1 - i) & 1) != 0;
      }
    }
    return census;
  }

  Node variables_;
  Splitter splitter_{budget::available() / 3 * 2};
};

Census by_input(Census by_level, const Order& order) {
  const std::vector<bool> example = by_level.example;
  for (std::size_t i = 0; i < example.size(); ++i) by_level.example[order[i]] = example[i];
  return by_level;
}

}  // namespace

std::vector<sbdd::Bdd> build_nets(const sbdd::Manager& manager, const circuit::Netlist& netlist,
                                  std::span<const circuit::NetId> nets) {
  const Network network = lower(netlist, nets);
  Evaluation evaluation(network, manager);
  evaluation.finish();
  return evaluation.roots();
}

void take_census(const circuit::Netlist& netlist, std::span<const circuit::NetId> nets,
                 const CensusOptions& options,
                 const std::function<bool(std::size_t, const Census&)>& report) {
  Network network = lower(netlist, nets);
  std::size_t next = 0;
  Order order;
  {
    Evaluation evaluation(network, make_manager(options.order, options.sift));
    const auto next_is_built = [&] { return !evaluation.roots()[next].empty(); };
    const Evaluation::Limits limits = {budget::available() / 3, options.node_limit};
    for (; next < nets.size(); ++next) {
      evaluation.run(limits, next_is_built);
      const auto census = census_of(evaluation.roots()[next]);
      if (!census) break;
      if (!report(next, *census)) return;
    }
    order = evaluation.manager().order();
  }
  network = with_order(std::move(network), order);
  for (; next < nets.size(); ++next) {
    const Network cone = cofactor(network, {&network.roots[next], 1});
    if (!report(next, by_input(PartwiseCensus(network.variables).of(cone), order))) return;
  }
}

}  // namespace bddstream::build
