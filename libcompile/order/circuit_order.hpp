#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bddstream/input.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::order {

// The orders of a circuit are of its inputs, or of a network's variables counted from 0.

/// The order that `--order HOW` names: auto, input, reverse, dfs, weight, force, mincut, random, or
/// else a file. "auto" is best_starting_order() with the orders that follow here as suggestions.
Order choose_order(const network::Netlist& netlist, const std::string& how, std::uint64_t seed = 1);

/// The order that sifting should start from: the best in short, counted trials of the suggestions,
/// the network's own order and, unless one of those is enough, orders of network_graph().
Order best_starting_order(const network::Network& network, std::vector<Order> suggestions = {});

/// Vertex n - 1 is node n. An edge joins a node to its readers, or a latch to its next state.
Hypergraph network_graph(const network::Network& network);

/// The same for a netlist, whose wide gates stay whole. Vertex n is net n.
Hypergraph network_graph(const network::Netlist& netlist);

/// The variables alone, from an order of network_graph().
Order variables_in(Order order, const network::Network& network);

/// The multilevel order of network_graph() both ways up, since the graph does not tell which way is
/// better. There are none if the graph is too large.
std::vector<Order> multilevel_orders(const Hypergraph& graph, const network::Network& network);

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
