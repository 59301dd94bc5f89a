#pragma once

#include <optional>
#include <span>
#include <vector>

#include "libproblem/graphs/graph.hpp"

namespace bddstream::graphs {

/// The edges of each connected component that has any, ascending and without the loops.
std::vector<std::vector<EdgeId>> components_of(const Graph& graph);

/// A biconnected component: a bridge, or a largest set of edges in which each two lie on a cycle.
struct Block {
  std::vector<EdgeId> edges;  ///< They ascend.
  /// Its vertices that are terminals, or through which a terminal is reached. The first is the one
  /// towards the first terminal.
  std::vector<Vertex> terminals = {};
};

/// All blocks, by Hopcroft and Tarjan's depth-first search. A loop is in none.
std::vector<Block> blocks_of(const Graph& graph);

/// The blocks that lie between two of some distinct terminals, of which there are at least two. A
/// set of edges joins the terminals exactly if it joins those of each such block. Nothing if the
/// graph itself does not join them.
std::optional<std::vector<Block>> blocks_between(const Graph& graph,
                                                 std::span<const Vertex> terminals);

}  // namespace bddstream::graphs
