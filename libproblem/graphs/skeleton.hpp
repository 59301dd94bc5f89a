#pragma once

#include <span>
#include <vector>

#include "libproblem/graphs/graph.hpp"

namespace bddstream::graphs {

/// A graph without its loops and the trees that hang from it, and with one edge for each chain of
/// vertices of degree two. Those parts add little to a frontier wherever they are decided, so an
/// order is searched for on the much smaller rest.
class Skeleton {
 public:
  /// The graph must outlive this.
  explicit Skeleton(const Graph& graph);

  /// It has the same vertices and no loop. Its edges come in the order of the graph's.
  [[nodiscard]] const Graph& core() const { return core_; }

  /// The vertex of the core that is at or near a vertex of the graph.
  [[nodiscard]] Vertex anchor(Vertex vertex) const { return anchors_[vertex]; }

  /// An order of all the graph's edges that follows an order of the core's.
  [[nodiscard]] std::vector<EdgeId> expand(std::span<const EdgeId> core_order) const;

 private:
  void peel_trees();
  void contract_chains();
  [[nodiscard]] std::vector<EdgeId> chain_from(Vertex& at, EdgeId first) const;
  void list_hanging(Vertex root, std::vector<EdgeId>& order) const;

  const Graph& graph_;
  Incidence incidence_;
  std::vector<bool> is_used_;                 // By edge: it is in a tree or a chain already.
  std::vector<std::uint32_t> degrees_;        // Without the trees.
  std::vector<bool> is_branch_;               // By vertex: chains end here.
  std::vector<std::vector<EdgeId>> hanging_;  // By vertex: its loops, then its trees by size.
  std::vector<Vertex> peeled_;                // The vertices of the trees, children first.
  std::vector<Vertex> anchors_;
  Graph core_;
  detail::Lists<EdgeId> chains_;  // By edge of the core, from its `from` to its `to`.
};

}  // namespace bddstream::graphs
