#include <algorithm>

#include "libcompile/order/circuit_order.hpp"

namespace bddstream::order {

Hypergraph network_graph(const network::Network& network) {
  const detail::Lists<Vertex> nets(network.size(), [&](auto add) {
    for (network::Node node = 1; node < network.size(); ++node) {
      add(node, node - 1);
      if (!network.is_gate(node)) continue;
      for (const network::Signal fanin : network.gate(node).fanins()) add(fanin.node(), node - 1);
    }
    for (const network::Latch& latch : network.latches) add(latch.next.node(), latch.state - 1);
  });
  detail::Lists<Vertex> edges;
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

}  // namespace bddstream::order
