#pragma once

#include "libformats/graph/graph_file.hpp"

namespace bddstream::graph_file {

/// The graph in Graphviz's language, with the chosen edges and their ends picked out. `is_chosen`
/// has an entry for each edge.
std::string draw(const GraphFile& graph, const std::vector<bool>& is_chosen);

}  // namespace bddstream::graph_file
