#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bddstream/detail/lists.hpp"

namespace bddstream::graphs {

using Vertex = std::uint32_t;
/// An edge's place in its graph, from 0.
using EdgeId = std::uint32_t;

struct Edge {
  Vertex from;
  Vertex to;

  [[nodiscard]] bool is_loop() const { return from == to; }
  [[nodiscard]] Vertex other(Vertex end) const { return end == from ? to : from; }
};

/// It may have parallel edges, loops, and vertices with no edge.
struct Graph {
  Vertex vertices = 0;
  std::vector<Edge> edges = {};
  /// Only paths and cycles follow the directions.
  bool is_directed = false;
};

/// The edges at each vertex, in either direction and without the loops.
using Incidence = detail::Lists<EdgeId>;
Incidence incidence_of(const Graph& graph);

inline constexpr std::uint32_t kUnreached = UINT32_MAX;

/// The fewest edges between `source` and each vertex, whatever their directions.
std::vector<std::uint32_t> distances_from(Vertex source, const Graph& graph,
                                          const Incidence& incidence);

/// The items at these places, in this order.
template <class T>
std::vector<T> picked(const std::vector<T>& items, std::span<const EdgeId> places) {
  std::vector<T> result;
  result.reserve(places.size());
  for (const EdgeId place : places) result.push_back(items[place]);
  return result;
}

/// The same vertices with these edges, in this order.
Graph with_edges(const Graph& graph, std::span<const EdgeId> edges);

/// Some edges of a graph as a graph of their own, which has only the vertices that they touch.
struct Subgraph {
  Subgraph(const Graph& whole, std::span<const EdgeId> edges);

  /// The subgraph's numbers for those of `vertices` that it has.
  [[nodiscard]] std::vector<Vertex> own(std::span<const Vertex> vertices) const;

  Graph graph;
  std::vector<Vertex> originals;  ///< Each vertex's number in the whole graph. They ascend.
};

}  // namespace bddstream::graphs
