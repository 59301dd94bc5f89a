#include "libproblem/reach/plain_start.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace bddstream::reach {

using network::Latch;
using network::NetworkBuilder;

PlainStart::PlainStart(const Machine& original) : original_(original) {
  const network::Network& network = original.network;
  const std::size_t inputs = network.variables - network.latches.size();
  const std::size_t unset = network.latches.size() - reset_cube(original).size();
  NetworkBuilder builder(first_step() + unset + inputs * original.start.sequence.size());
  std::vector<Signal> start = power_up();
  const Signal sequence_is_allowed = run_sequence(builder, start);

  const Signal is_first(first_step());
  std::vector<Signal> images = network::identity_images(network.variables);
  std::vector<Latch> latches = network.latches;
  for (Latch& latch : latches) {
    const Signal value = start[latch.state];
    latch.reset = value == Signal::constant(true);
    if (value.is_constant()) continue;
    images[latch.state] = builder.choose(is_first, value, Signal(latch.state));
  }
  const std::vector<Signal> roots = builder.copy(cut_latches(network), images);
  for (std::size_t i = 0; i < latches.size(); ++i) latches[i].next = roots[2 + i];
  latches.push_back({first_step(), Signal::constant(false), true});
  const Signal allowed = builder.conjoin(roots[1], builder.disjoin(~is_first, sequence_is_allowed));
  plain_ = {builder.finish(std::array{roots[0], allowed}, latches)};
}

Signal PlainStart::new_input(std::size_t step, Node variable) {
  origins_.push_back({step, variable});
  return Signal(first_step() + origins_.size());
}

/// By variable, the latches' values before the reset sequence.
std::vector<Signal> PlainStart::power_up() {
  std::vector<Signal> values(original_.network.first_gate());
  for (const auto& [state, next, reset] : original_.latches()) {
    values[state] = reset ? Signal::constant(*reset) : new_input(0, state);
  }
  for (const auto& [state, twin] : original_.start.alike) {
    assert(!values[state].is_constant() && !values[twin].is_constant());
    values[twin] = values[state];
  }
  return values;
}

/// Advances the latches among `variables`, and returns whether the constraint holds all along.
Signal PlainStart::run_sequence(NetworkBuilder& builder, std::vector<Signal>& variables) {
  const network::Network logic = cut_latches(without_properties(original_).network);
  const auto latch_at = latches_by_node(original_);
  const auto latches = original_.latches();
  Signal is_allowed = Signal::constant(true);
  for (std::size_t step = 0; step < original_.start.sequence.size(); ++step) {
    for (Node node = 1; node < variables.size(); ++node) {
      if (latch_at[node] == nullptr) variables[node] = new_input(step, node);
    }
    for (const auto [input, value] : original_.start.sequence[step]) {
      variables[input] = Signal::constant(value);
    }
    const std::vector<Signal> roots = builder.copy(logic, variables);
    is_allowed = builder.conjoin(is_allowed, roots[1]);
    for (std::size_t i = 0; i < latches.size(); ++i) variables[latches[i].state] = roots[2 + i];
  }
  return is_allowed;
}

// A new input that the logic does not read is never chosen, so no choice contradicts the Start.
Trace PlainStart::original_trace(const Trace& trace) const {
  const auto& [sequence, alike] = original_.start;
  Trace result(sequence.size() + trace.size());
  for (std::size_t step = 0; step < sequence.size(); ++step) {
    for (const auto [input, value] : sequence[step]) {
      if (value) result[step].push_back(input);
    }
  }
  for (std::size_t step = 0; step < trace.size(); ++step) {
    for (const Node chosen : trace[step]) {
      if (chosen < first_step()) {
        result[sequence.size() + step].push_back(chosen);
      } else if (step == 0) {
        const Origin origin = origins_[chosen - first_step() - 1];
        result[origin.step].push_back(origin.variable);
      }
    }
  }
  std::ranges::sort(result[0]);
  const Choices at_power_up = result[0];
  for (const auto& [state, twin] : alike) {
    if (std::ranges::binary_search(at_power_up, state)) result[0].push_back(twin);
  }
  for (Choices& choices : result) std::ranges::sort(choices);
  return result;
}

}  // namespace bddstream::reach
