#pragma once

#include "bddstream/sbdd/manager.hpp"
#include "level_graph.hpp"

namespace bddstream::sbdd {

/// Rudell's sifting. If it throws, the graph is of no further use.
void sift_graph(LevelGraph& graph, const SiftOptions& options, Statistics& statistics);

}  // namespace bddstream::sbdd
