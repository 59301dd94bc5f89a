#include "libproblem/solve/model_count.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/network/evaluation.hpp"
#include "libproblem/network/lower.hpp"
#include "libproblem/solve/splitter.hpp"

namespace bddstream::solve {

using network::Network;

namespace {

/// The example is by the manager's variable. Counting takes memory beside the graph's, and there is
/// no count if that is lacking.
std::optional<ModelCount> model_count_of(const sbdd::Bdd& f) {
  if (f.empty()) return std::nullopt;
  try {
    ModelCount models = {count(f), {}};
    if (const auto path = satisfy(f)) {
      models.example.resize(f.manager().variables());
      for (const auto [var, value] : *path) models.example[var] = value;
    }
    return models;
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
}

/// Counts part by part. Counts are over all variables, and the example is by level, from 0.
class PartwiseCounter {
 public:
  explicit PartwiseCounter(network::Node variables) : variables_(variables) {}

  ModelCount of(const Network& cone) {
    const network::Signal root = cone.roots.front();
    if (root == network::Signal::constant(false)) return {};
    const std::vector<Level> support = cone_of(cone, root).support;
    Splitter::Part part = splitter_.solve(cone, support);
    if (!part.bdd.empty()) part.bdd.manager().release_memory();
    if (auto models = model_count_of(std::exchange(part.bdd, {}))) return *std::move(models);
    if (part.table) return of_table(*part.table, support);
    ModelCount low = of(half(cone, support.front(), false));
    ModelCount high = of(half(cone, support.front(), true));
    if (high.count != 0) high.example[support.front() - 1] = true;
    return {(low.count + high.count) / 2, std::move(low.count != 0 ? low : high).example};
  }

 private:
  ModelCount of_table(network::TruthTable& table, std::span<const Level> levels) const {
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
    ModelCount models = {(mpz_class(ones) << variables_) / row, {}};
    if (ones != 0) {
      models.example.resize(variables_);
      for (std::size_t i = 0; i < levels.size(); ++i) {
        models.example[levels[i] - 1] = (first_row >> (levels.size() - 1 - i) & 1) != 0;
      }
    }
    return models;
  }

  network::Node variables_;
  Splitter splitter_{budget::available() / 3 * 2};
};

ModelCount by_input(ModelCount by_level, const order::Order& order) {
  const std::vector<bool> example = by_level.example;
  for (std::size_t i = 0; i < example.size(); ++i) by_level.example[order[i]] = example[i];
  return by_level;
}

}  // namespace

std::vector<sbdd::Bdd> build_nets(const sbdd::Manager& manager, const network::Netlist& netlist,
                                  std::span<const network::NetId> nets) {
  const Network network = network::lower(netlist, nets);
  network::Evaluation evaluation(network, manager);
  evaluation.finish();
  return evaluation.roots();
}

void count_models(const network::Netlist& netlist, std::span<const network::NetId> nets,
                  const CountOptions& options,
                  const std::function<bool(std::size_t, const ModelCount&)>& report) {
  Network network = network::lower(netlist, nets);
  std::size_t next = 0;
  order::Order order;
  {
    network::Evaluation evaluation(network, network::make_manager(options.order, options.sift));
    const auto next_is_built = [&] { return !evaluation.roots()[next].empty(); };
    const network::Evaluation::Limits limits = {budget::available() / 3, options.node_limit};
    for (; next < nets.size(); ++next) {
      evaluation.run(limits, next_is_built);
      const auto models = model_count_of(evaluation.roots()[next]);
      if (!models) break;
      if (!report(next, *models)) return;
    }
    order = evaluation.manager().order();
  }
  network = with_order(std::move(network), order);
  for (; next < nets.size(); ++next) {
    const Network cone = cofactor(network, {&network.roots[next], 1});
    if (!report(next, by_input(PartwiseCounter(network.variables).of(cone), order))) return;
  }
}

}  // namespace bddstream::solve
