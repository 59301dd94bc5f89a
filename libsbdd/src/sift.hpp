#pragma once

#include "bddstream/sbdd/manager.hpp"
#include "level_graph.hpp"

namespace bddstream::sbdd {

/// Rudell's sifting, which moves no further variable after `most_steps`. If it throws, the graph is
/// of no further use.
void sift_graph(LevelGraph& graph, const SiftOptions& options, std::uint64_t most_steps,
                Statistics& statistics);

}  // namespace bddstream::sbdd
