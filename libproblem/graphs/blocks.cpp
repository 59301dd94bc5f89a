#include "libproblem/graphs/blocks.hpp"

#include <algorithm>
#include <cassert>

namespace bddstream::graphs {
namespace {

/// Finds the blocks, each after all those that hang from it. It does not recurse, since a chain may
/// be as long as the graph.
class BlockSearch {
 public:
  /// A block, its vertex towards the root, and the other vertices.
  struct Found {
    std::vector<EdgeId> edges;
    Vertex top;
    std::vector<Vertex> others;
  };

  explicit BlockSearch(const Graph& graph)
      : graph_(graph), incidence_(incidence_of(graph)), depths_(graph.vertices, kUnreached) {}

  /// The blocks of the root's component, unless that has been searched already.
  std::vector<Found> from(Vertex root) {
    if (depths_[root] == kUnreached) enter(root, kUnreached);
    std::vector<Found> found;
    while (!path_.empty()) {
      Frame& frame = path_.back();
      if (frame.next < incidence_[frame.vertex].size()) {
        follow(frame, incidence_[frame.vertex][frame.next++]);
        continue;
      }
      const Frame done = frame;
      path_.pop_back();
      if (path_.empty()) break;
      path_.back().low = std::min(path_.back().low, done.low);
      if (done.low + 1 >= path_.size()) found.push_back(take_block(done));
    }
    return found;
  }

 private:
  struct Frame {
    Vertex vertex;
    EdgeId entry;
    std::uint32_t low;  // The least depth that an edge from its subtree reaches.
    std::uint32_t next = 0;
  };

  void enter(Vertex vertex, EdgeId entry) {
    depths_[vertex] = path_.size();
    path_.push_back({vertex, entry, depths_[vertex]});
    vertices_.push_back(vertex);
  }

  void follow(Frame& frame, EdgeId id) {
    const Vertex other = graph_.edges[id].other(frame.vertex);
    if (depths_[other] == kUnreached) {
      edges_.push_back(id);
      enter(other, id);
    } else if (id != frame.entry && depths_[other] < depths_[frame.vertex]) {
      edges_.push_back(id);
      frame.low = std::min(frame.low, depths_[other]);
    }
  }

  static std::vector<std::uint32_t> pop_through(std::vector<std::uint32_t>& stack,
                                                std::uint32_t last) {
    const auto first = std::find(stack.rbegin(), stack.rend(), last).base() - 1;
    std::vector<std::uint32_t> popped(first, stack.end());
    stack.erase(first, stack.end());
    std::ranges::sort(popped);
    return popped;
  }

  Found take_block(const Frame& child) {
    return {pop_through(edges_, child.entry), path_.back().vertex,
            pop_through(vertices_, child.vertex)};
  }

  const Graph& graph_;
  Incidence incidence_;
  std::vector<std::uint32_t> depths_;
  std::vector<Frame> path_;
  std::vector<EdgeId> edges_;
  std::vector<Vertex> vertices_;
};

}  // namespace

std::vector<std::vector<EdgeId>> components_of(const Graph& graph) {
  BlockSearch search(graph);
  std::vector<std::vector<EdgeId>> components;
  for (Vertex root = 0; root < graph.vertices; ++root) {
    std::vector<EdgeId> edges;
    for (const auto& block : search.from(root)) {
      edges.insert(edges.end(), block.edges.begin(), block.edges.end());
    }
    std::ranges::sort(edges);
    if (!edges.empty()) components.push_back(std::move(edges));
  }
  return components;
}

std::vector<Block> blocks_of(const Graph& graph) {
  BlockSearch search(graph);
  std::vector<Block> blocks;
  for (Vertex root = 0; root < graph.vertices; ++root) {
    for (auto& block : search.from(root)) blocks.push_back({std::move(block.edges)});
  }
  return blocks;
}

std::optional<std::vector<Block>> blocks_between(const Graph& graph,
                                                 std::span<const Vertex> terminals) {
  assert(terminals.size() >= 2);
  // By vertex, the terminals at it and in the blocks that hang from it.
  std::vector<std::uint32_t> below(graph.vertices);
  for (const Vertex terminal : terminals) below[terminal] = 1;
  std::vector<Block> blocks;
  for (auto& found : BlockSearch(graph).from(terminals[0])) {
    Block block{std::move(found.edges), {found.top}};
    for (const Vertex vertex : found.others) {
      below[found.top] += below[vertex];
      if (below[vertex] > 0) block.terminals.push_back(vertex);
    }
    if (block.terminals.size() > 1) blocks.push_back(std::move(block));
  }
  if (below[terminals[0]] < terminals.size()) return std::nullopt;
  return blocks;
}

}  // namespace bddstream::graphs
