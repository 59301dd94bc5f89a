#include "libproblem/reach/machine.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "libnetwork/cone_walk.hpp"
#include "libproblem/reach/event_simulator.hpp"

namespace bddstream::reach {
namespace {

using network::Latch;
using network::Network;

/// The latches that the roots depend on, nearest first.
std::vector<Latch> latches_behind(const Network& network, std::vector<Signal> roots,
                                  std::span<const Latch> latches) {
  std::vector<const Latch*> latch_at(network.size());
  for (const Latch& latch : latches) latch_at[latch.state] = &latch;
  std::vector<Latch> found;
  network::ConeWalk walk(network);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    walk.from(roots[i].node(), [&](Node node) {
      if (latch_at[node] == nullptr) return;
      found.push_back(*latch_at[node]);
      roots.push_back(latch_at[node]->next);
    });
  }
  return found;
}

}  // namespace

Machine cone_of_influence(const Machine& machine, std::span<const Signal> equals) {
  assert(machine.start.is_plain());
  const Network& source = machine.network;
  network::NetworkBuilder builder(source.variables);
  std::vector<Signal> images;
  for (Node node = 0; node < source.size(); ++node) {
    if (!equals.empty() && equals[node].node() != node) {
      images.push_back(image_of(equals[node], images));
    } else {
      images.push_back(source.is_gate(node) ? builder.copy(source.gate(node), images)
                                            : Signal(node));
    }
  }
  const std::vector<Signal> roots = images_of(source.roots, images);
  const std::vector<Latch> latches = images_of(source.latches, images);
  return {builder.finish(roots, latches_behind(builder.network(), roots, latches))};
}

Machine without_properties(const Machine& machine) {
  network::NetworkBuilder builder(machine.network.variables);
  std::vector<Signal> images = network::identity_images(machine.network.variables);
  for (const network::Gate& gate : machine.network.gates)
    images.push_back(builder.copy(gate, images));
  const std::array roots{Signal::constant(false), image_of(machine.allowed(), images)};
  return {builder.finish(roots, images_of(machine.network.latches, images)), machine.start};
}

network::Cube reset_cube(const Machine& machine) {
  network::Cube cube;
  for (const Latch& latch : machine.latches()) {
    if (latch.reset) cube.push_back({latch.state, *latch.reset});
  }
  return cube;
}

std::vector<const Latch*> latches_by_node(const Machine& machine) {
  std::vector<const Latch*> latches(machine.network.size());
  for (const Latch& latch : machine.latches()) latches[latch.state] = &latch;
  return latches;
}

network::Pattern last_step(const Machine& machine, const Trace& trace) {
  const auto latch_at = latches_by_node(machine);
  const Ternary one = Ternary::constant(true);
  EventSimulator<Ternary> simulator(machine.network);
  std::vector<std::pair<Node, Ternary>> changes;
  for (const auto [state, value] : reset_cube(machine)) {
    changes.emplace_back(state, Ternary::constant(value));
  }
  // An input that stays true is left alone: an enable would wake every latch in every step.
  std::vector<const Choices*> last_chosen(machine.network.first_gate());
  for (const Choices& choices : trace) {
    for (const Node chosen : choices) last_chosen[chosen] = &choices;
    for (const auto& [variable, value] : std::exchange(changes, {})) {
      if (last_chosen[variable] != &choices) simulator.set(variable, value);
    }
    for (const Node chosen : choices) {
      assert(latch_at[chosen] == nullptr || (&choices == trace.data() && !latch_at[chosen]->reset));
      simulator.set(chosen, one);
      if (latch_at[chosen] == nullptr) changes.emplace_back(chosen, Ternary::constant(false));
    }
    simulator.settle();
    assert(simulator[machine.allowed()] == one);
    for (const Node state : simulator.take_active_latches()) {
      changes.emplace_back(state, simulator[latch_at[state]->next]);
    }
  }
  assert(simulator[machine.bad()] == one);
  network::Pattern values;
  for (Node node = 1; node <= machine.network.variables; ++node) {
    values.push_back(simulator[Signal(node)] == one);
  }
  return values;
}

Trace without_states(const Machine& machine, Trace trace) {
  const auto latch_at = latches_by_node(machine);
  for (Choices& choices : trace) {
    std::erase_if(choices, [&](Node node) {
      return latch_at[node] != nullptr && (&choices != trace.data() || latch_at[node]->reset);
    });
    std::ranges::sort(choices);
  }
  return trace;
}

}  // namespace bddstream::reach
