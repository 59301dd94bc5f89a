#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bddstream/input.hpp"
#include "libproblem/network/netlist.hpp"

namespace bddstream::order {

/// Every input of a netlist once, from the top level down.
using Order = std::vector<network::NetId>;

/// The order that `--order HOW` names: auto, input, reverse, dfs, weight, random, or else a file.
/// "auto" gives the order that sifting should start from: the best of a few in a short trial.
Order choose_order(const network::Netlist& netlist, const std::string& how, std::uint64_t seed = 1);

Order input_order(const network::Netlist& netlist);
Order random_order(const network::Netlist& netlist, std::uint64_t seed);

/// Depth first from the deepest output, deepest fanin first. The inputs that a later output brings
/// are put beside those that they meet (Fujii, Ootomo and Hori's interleaving).
Order depth_first_order(const network::Netlist& netlist);

/// Minato, Ishiura and Yajima's dynamic weight assignment.
Order weight_order(const network::Netlist& netlist);

/// Interleaves the buses that the names show, such as a[7] or a7, highest bit first. Other inputs
/// go on top.
Order bus_order(const network::Netlist& netlist);

/// Reads an order file. The inputs that it leaves out follow in their own order.
Order read_order(Input input, const network::Netlist& netlist);

}  // namespace bddstream::order
