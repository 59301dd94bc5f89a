#pragma once

#include <gmpxx.h>

#include "libformats/graph/graph_file.hpp"
#include "libproblem/graphs/constraints.hpp"
#include "tools/common/command.hpp"

// From the command line of bddgraph to the question that it asks.
namespace bddstream::tools {

/// Throws unless `job` is a family, "edges" or "draw", and the options go with it.
void check_options(const Invocation& invocation, const std::string& job);

graph_file::GraphFile read_graph_file(Invocation& invocation, const std::string& path);

graphs::Graph graph_of(const graph_file::GraphFile& file);

graphs::Constraints constraints_of(const Invocation& invocation, const std::string& family,
                                   const graph_file::GraphFile& file);

/// By edge. Nothing unless --probability or --probability-from is given.
std::optional<std::vector<mpq_class>> probabilities_of(const Invocation& invocation,
                                                       const graph_file::GraphFile& file);

}  // namespace bddstream::tools
