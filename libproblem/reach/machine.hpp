#pragma once

#include <span>
#include <utility>
#include <vector>

#include "libnetwork/network.hpp"
#include "libnetwork/simulation.hpp"

namespace bddstream::reach {

using network::Node;
using network::Signal;

/// How runs begin, beyond the reset values of the latches.
struct Start {
  /// The inputs that are fixed in each of the first steps. No state counts as reached or as bad
  /// until those steps are over.
  std::vector<network::Cube> sequence;

  /// Pairs of latches without a reset value that start at the same value. No latch is in two.
  std::vector<std::pair<Node, Node>> alike;

  [[nodiscard]] bool is_plain() const { return sequence.empty() && alike.empty(); }
};

/// A circuit that runs in steps. A run starts in a reset state, and `allowed` holds at each of its
/// steps, the last one too. The variables that are not latches are inputs.
struct Machine {
  network::Network network;  ///< With these two roots.
  Start start = {};

  [[nodiscard]] Signal bad() const { return network.roots[0]; }
  [[nodiscard]] Signal allowed() const { return network.roots[1]; }
  [[nodiscard]] std::span<const network::Latch> latches() const { return network.latches; }
};

/// The inputs that are true in one step, ascending. In the first step of a run it also has the
/// latches without a reset value that start at 1.
using Choices = std::vector<Node>;

/// A run. It leaves out the states, so a trace of a reduced machine is also one of the whole.
using Trace = std::vector<Choices>;

/// The same variables, with only the gates and latches that can influence the roots. Node n is
/// replaced by equals[n], if those are given: itself, or an earlier node. The start must be plain.
Machine cone_of_influence(const Machine& machine, std::span<const Signal> equals = {});

/// The same latches, start and constraint with no bad state, and so without the gates that only it
/// needs.
Machine without_properties(const Machine& machine);

/// The latches that have a reset value, at that value.
network::Cube reset_cube(const Machine& machine);

/// For each node, its latch or null.
std::vector<const network::Latch*> latches_by_node(const Machine& machine);

/// Makes a trace of lists that have all the true variables of each step, in any order.
Trace without_states(const Machine& machine, Trace trace);

/// The value of every variable in the last step of a run that ends in a bad state.
network::Pattern last_step(const Machine& machine, const Trace& trace);

}  // namespace bddstream::reach
