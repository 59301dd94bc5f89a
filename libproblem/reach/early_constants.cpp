#include "libproblem/reach/early_constants.hpp"

#include "bddstream/stop.hpp"
#include "libproblem/reach/event_simulator.hpp"

namespace bddstream::reach {

EarlyConstants::EarlyConstants(const Machine& machine) {
  const network::Network& network = machine.network;
  const auto latch_at = latches_by_node(machine);
  EventSimulator<Ternary> simulator(network);
  for (Node node = 1; node <= network.variables; ++node) {
    const auto reset = latch_at[node] != nullptr ? latch_at[node]->reset : std::nullopt;
    simulator.set(node, reset ? Ternary::constant(*reset) : Ternary{});
  }
  simulator.settle();
  for (Node node = 0; node < network.size(); ++node) {
    values_.push_back(simulator[Signal(node)].may_be_true);
    unknown_from_.push_back(simulator[Signal(node)].is_known() ? kForever : 0);
  }

  for (std::uint64_t step = 1;; ++step) {
    throw_if_stop_requested();
    std::vector<Node> changing = simulator.take_active_latches();
    std::erase_if(changing, [&](Node state) {
      const Ternary now = simulator[Signal(state)];
      return !now.is_known() || now == simulator[latch_at[state]->next];
    });
    if (changing.empty()) return;
    for (const Node state : changing) {
      simulator.set(state, {});
      unknown_from_[state] = step;
    }
    simulator.settle([&](Node gate) { unknown_from_[gate] = step; });
  }
}

std::vector<Signal> EarlyConstants::representatives() const {
  std::vector<Signal> result;
  result.reserve(values_.size());
  for (Node node = 0; node < values_.size(); ++node) {
    result.push_back(unknown_from_[node] == kForever ? Signal::constant(values_[node])
                                                     : Signal(node));
  }
  return result;
}

}  // namespace bddstream::reach
