#include <algorithm>

#include "libproblem/order/circuit_order.hpp"
#include "libproblem/order/tuning.hpp"

namespace bddstream::order {

Hypergraph network_graph(const network::Network& network) {
  const common::Lists<Vertex> nets(network.size(), [&](auto add) {
    for (network::Node node = 1; node < network.size(); ++node) {
      add(node, node - 1);
      if (!network.is_gate(node)) continue;
      for (const network::Signal fanin : network.gate(node).fanins()) add(fanin.node(), node - 1);
    }
    for (const network::Latch& latch : network.latches) add(latch.next.node(), latch.state - 1);
  });
  common::Lists<Vertex> edges;
  for (network::Node node = 1; node < network.size(); ++node) {
    std::vector<Vertex> edge(nets[node].begin(), nets[node].end());
    std::ranges::sort(edge);
    edge.erase(std::unique(edge.begin(), edge.end()), edge.end());
    if (edge.size() > 1) edges.push_back(edge);
  }
  return {network.size() - 1, std::move(edges)};
}

Order variables_in(Order order, const network::Network& network) {
  std::erase_if(order, [&](Vertex vertex) { return vertex >= network.variables; });
  return order;
}

/// The graph does not tell which way up an order is better.
std::vector<Order> network_orders(const network::Network& network) {
  const Hypergraph graph = network_graph(network);
  std::vector<Order> orders{variables_in(tree_order(graph), network)};
  if (graph.vertices() > tuning::kLargestRefinedNetwork) return orders;
  orders.push_back(variables_in(multilevel_order(graph, 1), network));
  orders.push_back(reversed(orders.back()));
  return orders;
}

}  // namespace bddstream::order
