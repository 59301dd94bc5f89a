#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "libproblem/graphs/graph.hpp"

namespace bddstream::graphs {

/// Where a state keeps what it knows about a vertex of the frontier.
using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = UINT32_MAX;

/// One end of the edge that a level decides.
struct End {
  Vertex vertex;
  Slot slot;                ///< kNoSlot if the frontier does not track this end.
  std::uint32_t remaining;  ///< The vertex's edges that are decided later.
  std::uint32_t outgoing;   ///< Those of them that start at the vertex.
  bool enters;              ///< This is its first edge.

  [[nodiscard]] bool leaves() const { return remaining == 0; }
};

struct Step {
  std::array<End, 2> ends;   ///< The edge's `from` and `to`.
  std::uint32_t index;       ///< The edge's place in the order, from 0.
  std::uint32_t unentered;   ///< The vertices whose edges all come later.
  std::uint32_t unfinished;  ///< The vertices that have an edge which comes later.

  [[nodiscard]] bool is_loop() const { return ends[0].vertex == ends[1].vertex; }
};

/// The frontier of a graph whose edges are decided in order: the vertices that have both decided
/// and undecided edges. Each holds a slot from its first edge to its last, and slots are reused.
struct Frontier {
  using Filter = std::function<bool(const Edge&, Vertex end)>;

  /// Tracks the ends of all edges but the loops.
  explicit Frontier(const Graph& graph);
  Frontier(const Graph& graph, const Filter& tracks);

  /// The most vertices that it holds between two steps.
  [[nodiscard]] std::uint32_t width() const;
  /// Whether some vertex has no tracked edge.
  [[nodiscard]] bool has_isolated_vertex() const;

  std::vector<Step> steps;
  std::vector<std::uint32_t> degrees;  ///< By vertex, of the tracked ends.
  std::vector<std::uint32_t> entries;  ///< By vertex, its first step, or kUnreached.
  Slot slots = 0;
};

}  // namespace bddstream::graphs
