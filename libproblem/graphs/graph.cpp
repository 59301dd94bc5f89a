#include "libproblem/graphs/graph.hpp"

#include <algorithm>

#include "bddstream/detail/sequences.hpp"

namespace bddstream::graphs {

Incidence incidence_of(const Graph& graph) {
  const auto list_ends = [&](const auto& add) {
    for (EdgeId id = 0; id < graph.edges.size(); ++id) {
      if (graph.edges[id].is_loop()) continue;
      add(graph.edges[id].from, id);
      add(graph.edges[id].to, id);
    }
  };
  return {graph.vertices, list_ends};
}

std::vector<std::uint32_t> distances_from(Vertex source, const Graph& graph,
                                          const Incidence& incidence) {
  std::vector<std::uint32_t> distances(graph.vertices, kUnreached);
  distances[source] = 0;
  std::vector<Vertex> queue{source};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Vertex vertex = queue[next];
    for (const EdgeId id : incidence[vertex]) {
      const Vertex neighbour = graph.edges[id].other(vertex);
      if (distances[neighbour] != kUnreached) continue;
      distances[neighbour] = distances[vertex] + 1;
      queue.push_back(neighbour);
    }
  }
  return distances;
}

Graph with_edges(const Graph& graph, std::span<const EdgeId> edges) {
  return {graph.vertices, picked(graph.edges, edges), graph.is_directed};
}

Subgraph::Subgraph(const Graph& whole, std::span<const EdgeId> edges)
    : graph(with_edges(whole, edges)) {
  for (const Edge& edge : graph.edges) originals.insert(originals.end(), {edge.from, edge.to});
  detail::sort_unique(originals);
  const auto renumbered = [&](Vertex vertex) -> Vertex {
    return std::ranges::lower_bound(originals, vertex) - originals.begin();
  };
  for (Edge& edge : graph.edges) edge = {renumbered(edge.from), renumbered(edge.to)};
  graph.vertices = originals.size();
}

std::vector<Vertex> Subgraph::own(std::span<const Vertex> vertices) const {
  std::vector<Vertex> found;
  for (const Vertex vertex : vertices) {
    const auto place = std::ranges::lower_bound(originals, vertex);
    if (place != originals.end() && *place == vertex) found.push_back(place - originals.begin());
  }
  return found;
}

}  // namespace bddstream::graphs
