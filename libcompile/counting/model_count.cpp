#include "libcompile/counting/model_count.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libcompile/gates/sweep_roots.hpp"
#include "libcompile/gates/tuning.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::counting {
namespace {

/// The example is by the manager's variable.
template <class BddOrFunction>
ModelCount count_of(const BddOrFunction& f) {
  const mpz_class models = count(f);
  ModelCount result = {models, models, {}};
  if (const auto path = satisfy(f)) {
    result.example.resize(f.manager().variables());
    for (const auto [var, value] : *path) result.example[var] = value;
  }
  return result;
}

/// Counts block by block, so that the blocks that are done give bounds.
class TableCount {
 public:
  TableCount(const network::Network& cone, network::Cone shape)
      : variables_(cone.variables), shape_(std::move(shape)), table_(cone, shape_.support) {}

  /// Goes on to the end, or until it has used up `steps`.
  void run(effort::Steps& steps) {
    const Phase phase("truth table",
                      [&] { return std::to_string(100 * blocks_ / table_.blocks()) + '%'; });
    const auto cost =
        static_cast<effort::Steps>(std::ceil(truth_table_steps(shape_) / table_.blocks()));
    for (; !done() && steps > 0; ++blocks_, steps -= std::min(steps, cost)) {
      throw_if_stop_requested();
      const auto words = table_.block(blocks_);
      for (std::size_t i = 0; i < words.size(); ++i) {
        if (words[i] == 0) continue;
        if (ones_ == 0) first_row_ = blocks_ * kRows + 64 * i + std::countr_zero(words[i]);
        ones_ += std::popcount(words[i]);
      }
    }
  }

  [[nodiscard]] bool done() const { return blocks_ == table_.blocks(); }

  [[nodiscard]] ModelCount bounds() const {
    const auto scaled = [&](std::uint64_t rows) -> mpz_class {
      return (mpz_class(rows) << variables_) / (table_.blocks() * kRows);
    };
    ModelCount result = {scaled(ones_), scaled(ones_ + (table_.blocks() - blocks_) * kRows), {}};
    if (ones_ == 0) return result;
    result.example.resize(variables_);
    const std::vector<Level>& levels = shape_.support;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      result.example[levels[i] - 1] = (first_row_ >> (levels.size() - 1 - i) & 1) != 0;
    }
    return result;
  }

 private:
  static constexpr std::uint64_t kRows = network::TruthTable::kBlockWords * 64;

  network::Node variables_;
  network::Cone shape_;
  network::TruthTable table_;
  std::uint64_t blocks_ = 0;
  std::uint64_t ones_ = 0;
  std::uint64_t first_row_ = 0;
};

/// Each method counts what it can, and leaves the other roots to the next.
class ModelCounter {
 public:
  ModelCounter(const network::Network& network, const CountOptions& options,
               const CountReport& report)
      : network_(network), options_(options), report_(report), steps_(options.steps) {}

  effort::Outcome<> run() {
    const bool tables_next = count_in_memory();
    if (open_.empty()) return {};
    levelled_ = with_order(network_, order_);
    if (!tables_next && steps_ > 0) count_by_sweep();
    for (const std::size_t root : open_) {
      if (!go_on_) break;
      if (!count_by_table(root)) return effort::Shortfall::too_long;
    }
    return {};
  }

 private:
  /// Returns whether truth tables have proved the quicker way.
  bool count_in_memory() {
    gates::Evaluation evaluation(network_, gates::make_manager(options_.order, options_.sift));
    const Phase phase("counting in memory", [&] { return evaluation.status(); });
    const gates::Evaluation::Limits limits = {.headroom = share::kRoomForResults.bytes(),
                                              .nodes = options_.node_limit,
                                              .yield_to_sweep = true,
                                              .steps = steps_};
    std::size_t next = 0;
    for (; go_on_ && next < network_.roots.size(); ++next) {
      const sbdd::Bdd& f = evaluation.roots()[next];
      evaluation.run(limits, [&] { return !f.empty(); });
      if (f.empty()) break;
      auto models = effort::attempt([&] { return count_of(f); });
      if (!models) break;
      go_on_ = report_(next, *models);
    }
    for (; go_on_ && next < network_.roots.size(); ++next) open_.push_back(next);
    order_ = evaluation.manager().order();
    steps_ -= std::min(steps_, evaluation.manager().steps());
    return !open_.empty() && evaluation.tables_are_quicker();
  }

  void count_by_sweep() {
    network::Network rest = levelled_;
    rest.roots.clear();
    std::vector<double> table_steps;
    for (const std::size_t root : open_) {
      rest.roots.push_back(levelled_.roots[root]);
      table_steps.push_back(truth_table_steps(cone_of(rest, rest.roots.back())));
    }
    std::vector<std::size_t> left = gates::sweep_roots(
        rest, table_steps, gates::tuning::kStepsToStartJob, {}, steps_,
        [&](std::size_t i, const Function& f) { return report_by_level(open_[i], count_of(f)); });
    for (std::size_t& root : left) root = open_[root];
    open_ = std::move(left);
  }

  bool count_by_table(std::size_t root) {
    const network::Network cone = cofactor(levelled_, {&levelled_.roots[root], 1});
    network::Cone shape = cone_of(cone, cone.roots.front());
    if (steps_ == 0 || std::isinf(truth_table_steps(shape))) return false;
    TableCount table(cone, std::move(shape));
    try {
      table.run(steps_);
    } catch (const Stopped&) {
      report_by_level(root, table.bounds());
      throw;
    }
    report_by_level(root, table.bounds());
    return table.done();
  }

  bool report_by_level(std::size_t root, ModelCount models) {
    const std::vector<bool> by_level = models.example;
    for (std::size_t i = 0; i < by_level.size(); ++i) models.example[order_[i]] = by_level[i];
    return go_on_ = report_(root, models);
  }

  const network::Network& network_;
  const CountOptions& options_;
  const CountReport& report_;
  effort::Steps steps_;  // Those that may still be taken.
  bool go_on_ = true;
  std::vector<std::size_t> open_;  // The roots that could not be counted in memory.
  order::Order order_;
  network::Network levelled_;  // With its variables in that order.
};

}  // namespace

effort::Outcome<> count_models(const network::Network& network, const CountOptions& options,
                               const CountReport& report) {
  return ModelCounter(network, options, report).run();
}

}  // namespace bddstream::counting
