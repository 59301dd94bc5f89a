#include "libproblem/graphs/relevance.hpp"

#include <algorithm>
#include <array>

#include "libproblem/graphs/blocks.hpp"

namespace bddstream::graphs {
namespace {

Graph only_blocks(const Graph& graph, const std::vector<Block>& blocks) {
  Graph result = graph;
  for (Edge& edge : result.edges) edge.to = edge.from;
  for (const Block& block : blocks) {
    for (const EdgeId id : block.edges) result.edges[id] = graph.edges[id];
  }
  return result;
}

Graph only_between(const Graph& graph, std::span<const Vertex> terminals) {
  return only_blocks(graph, blocks_between(graph, terminals).value_or(std::vector<Block>{}));
}

/// Keeps the edges that lie on a walk which is no longer than a path may be.
Graph within_reach(Graph graph, const Constraints& constraints) {
  const Incidence incidence = incidence_of(graph);
  const auto distances = [&](std::optional<Vertex> end) {
    return end ? distances_from(*end, graph, incidence)
               : std::vector<std::uint32_t>(graph.vertices);
  };
  const std::vector<std::uint32_t> before = distances(constraints.from);
  const std::vector<std::uint32_t> after = distances(constraints.to);
  const auto fits = [&](Vertex first, Vertex second) {
    return std::uint64_t{before[first]} + 1 + after[second] <= constraints.edge_counts.most();
  };
  for (Edge& edge : graph.edges) {
    if (!fits(edge.from, edge.to) && (graph.is_directed || !fits(edge.to, edge.from))) {
      edge.to = edge.from;
    }
  }
  return graph;
}

}  // namespace

Graph relevant_part(const Graph& graph, const Constraints& constraints) {
  if (constraints.shape == Shape::paths) {
    Graph near = within_reach(graph, constraints);
    if (!constraints.from || !constraints.to) return near;
    return only_between(near, std::array{*constraints.from, *constraints.to});
  }
  if (constraints.shape == Shape::cycles) {
    std::vector<Block> blocks = blocks_of(graph);
    std::erase_if(blocks, [](const Block& block) { return block.edges.size() == 1; });
    return only_blocks(graph, blocks);
  }
  // An edge that is free still counts towards the degrees of its ends.
  if (constraints.shape != Shape::connected || constraints.is_spanning ||
      !constraints.degrees.empty()) {
    return graph;
  }
  const std::vector<Vertex> terminals = vertices_to_join(graph, constraints);
  return terminals.size() < 2 ? only_blocks(graph, {}) : only_between(graph, terminals);
}

}  // namespace bddstream::graphs
