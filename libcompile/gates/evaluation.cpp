#include "libcompile/gates/evaluation.hpp"

#include <algorithm>
#include <cmath>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/gates/tuning.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::gates {

using network::Gate;
using network::Network;
using network::Node;
using network::Signal;

Evaluation::Evaluation(const Network& network, sbdd::Manager manager)
    : network_(network),
      manager_(std::move(manager)),
      values_(network),
      roots_(network.roots.size()),
      root_queue_(detail::consecutive<std::size_t>(network.roots.size())) {
  std::ranges::stable_sort(root_queue_, {}, [&](std::size_t i) { return network.roots[i].node(); });
}

sbdd::Bdd Evaluation::value(Signal signal) const {
  const Node node = signal.node();
  if (node == 0) return manager_.constant(signal.negated());
  const sbdd::Bdd f = network_.is_gate(node) ? values_[node] : manager_.variable(node - 1);
  return signal.negated() ? ~f : f;
}

// Nothing changes unless the step's one operation succeeds.
void Evaluation::step() {
  throw_if_stop_requested();
  const std::size_t next_root = root_queue_[roots_done_];
  if (const Signal root = network_.roots[next_root]; root.node() < values_.next()) {
    roots_[next_root] = value(root);
    ++roots_done_;
    values_.read_once(root.node());
    return;
  }
  const Gate& gate = network_.gates[gates_done()];
  values_.add(gate, apply_gate(gate, [this](Signal fanin) { return value(fanin); }));
}

// When a limit ends the attempt, what has been built stays valid.
bool Evaluation::run(const Limits& limits, const std::function<bool()>& pause) {
  (void)effort::attempt([&] {
    const budget::Reservation headroom(limits.headroom);
    while (!done() && !(pause && pause()) && !(limits.yield_to_tables && tables_are_quicker())) {
      step_within(limits);
    }
  });
  return done();
}

void Evaluation::step_within(const Limits& limits) {
  effort::Steps steps = limits.steps;
  if (steps != effort::kNoStepLimit) steps -= std::min(steps, manager_.steps());
  std::size_t nodes = limits.nodes;
  if (limits.yield_to_sweep && manager_.options().auto_sift) {
    nodes = std::min(nodes, 2 * tuning::kLargestSiftedGraph);
  } else if (limits.yield_to_sweep) {
    const std::size_t affordable = share::kCap.count(tuning::kBytesForAStep);
    steps = std::min<effort::Steps>(
        {steps, std::max(affordable, tuning::kLongGate), tuning::kLongestGate()});
  }
  const effort::ManagerLimits held(manager_, steps, nodes);
  const std::uint64_t sifts = manager_.statistics().sifts;
  step();
  // No order matters to a truth table, so sifting goes on only while it is cheap.
  if (manager_.statistics().sifts != sifts && manager_.stored_nodes() > tuning::kSmallGraph &&
      std::isfinite(steps_of_tables())) {
    manager_.set_auto_sift(false);
  }
}

std::string Evaluation::status() const {
  return "gate " + std::to_string(gates_done()) + " of " + std::to_string(network_.gates.size()) +
         ", " + std::to_string(manager_.stored_nodes()) + " nodes";
}

double Evaluation::steps_of_tables() {
  if (table_steps_.empty()) {
    table_steps_.resize(roots_.size() + 1);
    for (std::size_t i = roots_.size(); i-- > 0;) {
      const double later = table_steps_[i + 1];
      const Signal root = network_.roots[root_queue_[i]];
      table_steps_[i] =
          std::isinf(later) ? later : later + truth_table_steps(cone_of(network_, root));
    }
  }
  return table_steps_[roots_done_];
}

// The time that tables take is known in advance and that of BDDs is not, so BDDs get a share of the
// known time. Work is counted and not timed, so that a build goes the same way on every run.
bool Evaluation::tables_are_quicker() {
  if (manager_.stored_nodes() <= tuning::kSmallGraph) return false;
  const auto steps = static_cast<double>(manager_.statistics().cache_misses);
  return steps > tuning::kShareBeforeTables * steps_of_tables();
}

sbdd::Manager make_manager(std::span<const sbdd::Var> order, bool sift, sbdd::Options options) {
  options.auto_sift = sift;
  options.last_sift = tuning::kLargestSiftedGraph;
  sbdd::Manager manager(order.size(), options);
  manager.set_order(order);
  return manager;
}

void sift_finally(sbdd::Manager& manager) {
  const std::size_t nodes = manager.live_nodes();
  if (nodes > tuning::kLargestSiftedGraph) return;
  sbdd::SiftOptions options = manager.options().sift;
  if (nodes <= tuning::kSmallGraph) options.passes = tuning::kFinalSiftPasses;
  manager.sift(options);
}

}  // namespace bddstream::gates
