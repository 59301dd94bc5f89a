#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::fault_tree {

using network::Node;
using network::Signal;
using Signals = std::vector<Signal>;

/// A fault tree while it is being simplified: ANDs of any width, with inverters on the edges. Nodes
/// are numbered as in a Network, and event i is node i + 1.
struct AndGraph {
  Node events = 0;
  std::vector<Signals> gates = {};
  Signal top = {};

  [[nodiscard]] Node size() const { return events + 1 + static_cast<Node>(gates.size()); }
  [[nodiscard]] bool is_gate(Node node) const { return node > events; }
  [[nodiscard]] const Signals& operator[](Node gate) const { return gates[gate - events - 1]; }
  Signals& operator[](Node gate) { return gates[gate - events - 1]; }

  Signal add(Signals arguments) {
    gates.push_back(std::move(arguments));
    return Signal(size() - 1);
  }
};

/// The nets of a cone, rewritten so that its BDD is less work and more of its parts are
/// independent. Needs the deep stack.
AndGraph simplify(const network::Netlist& netlist, std::span<const network::NetId> cone);

}  // namespace bddstream::fault_tree
