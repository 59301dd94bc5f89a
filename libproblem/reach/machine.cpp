#include "libproblem/reach/machine.hpp"

#include <array>
#include <cassert>

#include "libnetwork/cone_walk.hpp"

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
  return {builder.finish(roots, images_of(machine.network.latches, images))};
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

Trace replay(const Machine& machine, Trace trace) {
  std::vector<network::Block> before;
  for (network::Pattern& step : trace) {
    for (const auto& [state, next, reset] : machine.latches()) {
      step[state - 1] =
          before.empty() ? reset.value_or(step[state - 1]) : value_of(next, before)[0];
    }
    before = simulate(machine.network, step);
    assert(value_of(machine.allowed(), before)[0]);
  }
  assert(value_of(machine.bad(), before)[0]);
  return trace;
}

}  // namespace bddstream::reach
