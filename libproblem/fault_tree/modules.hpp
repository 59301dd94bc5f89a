#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::fault_tree {

/// The nets that feed `top`, ascending, so that the basic events come first and `top` is last. It
/// visits no others, since a plant's model has many top events.
std::vector<network::NetId> cone_of(const network::Netlist& netlist, network::NetId top);

/// A basic event, by its place in the cone, or else the module of that number past the last event.
using Part = std::uint32_t;

/// A piece of a tree that shares no event with the rest, and so can be solved alone and then stand
/// as one event. It has one output, which is false when no event occurs, except perhaps at the top.
struct Module {
  network::Netlist netlist;  ///< ANDs only. The inputs are in the order of a depth-first walk.
  std::vector<Part> inputs;
  bool is_monotone = true;  ///< As far as its inverters show.
};

/// Simplifies a cone and cuts it up. Each module comes after those that it reads, and is
/// read by exactly one, so the last is the top. Needs the deep stack.
std::vector<Module> split_into_modules(const network::Netlist& netlist,
                                       std::span<const network::NetId> cone);

}  // namespace bddstream::fault_tree
