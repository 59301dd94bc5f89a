
#include "bddstream/detail/sequences.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

/// `for_each_read(add)` calls add(vertex, reader) for every reader of every vertex.
template <class ForEachRead>
Hypergraph fanout_graph(Vertex vertices, ForEachRead for_each_read) {
  const detail::Lists<Vertex> readers(vertices, for_each_read);
  detail::Lists<Vertex> edges;
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    std::vector<Vertex> edge(readers[vertex].begin(), readers[vertex].end());
    edge.push_back(vertex);
    detail::sort_unique(edge);
    if (edge.size() > 1) edges.push_back(edge);
  }
  return {vertices, std::move(edges)};
}

}  // namespace

Hypergraph network_graph(const network::Network& network) {
  return fanout_graph(network.size() - 1, [&](auto add) {
    const auto read = [&](network::Signal signal, network::Node reader) {
      if (!signal.is_constant()) add(signal.node() - 1, reader - 1);
    };
    for (network::Node node = network.first_gate(); node < network.size(); ++node) {
      for (const network::Signal fanin : network.gate(node).fanins()) read(fanin, node);
    }
    for (const network::Latch& latch : network.latches) read(latch.next, latch.state);
  });
}

Hypergraph network_graph(const network::Netlist& netlist) {
  return fanout_graph(netlist.size(), [&](auto add) {
    for (network::NetId net = 0; net < netlist.size(); ++net) {
      for (const network::Literal fanin : netlist[net].fanins) add(fanin.net, net);
    }
  });
}

Order variables_in(Order order, const network::Network& network) {
  std::erase_if(order, [&](Vertex vertex) { return vertex >= network.variables; });
  return order;
}

std::vector<Order> multilevel_orders(const Hypergraph& graph, const network::Network& network) {
  if (graph.vertices() > tuning::kLargestRefinedNetwork) return {};
  const Order narrow = variables_in(multilevel_order(graph, 1), network);
  return {reversed(narrow), narrow};
}

}  // namespace bddstream::order
