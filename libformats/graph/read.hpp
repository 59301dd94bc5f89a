#pragma once

#include "bddstream/input.hpp"
#include "libformats/graph/graph_file.hpp"

namespace bddstream::graph_file {

/// What the user says of the directions of a file's edges.
enum class Reading {
  as_stated,   ///< An edge list is undirected, and is refused if it has every link both ways.
  directed,    ///< Each edge of a list leads from its first vertex to its second.
  undirected,  ///< Directions are dropped, and two opposite edges become one.
  parallel,    ///< Directions are dropped, and two opposite edges stay two.
};

/// Reads an edge list, a DIMACS graph, GraphML or GML, which are told apart by content. The result
/// is directed or undirected.
GraphFile read_graph(Input& input, Reading reading = Reading::as_stated);

}  // namespace bddstream::graph_file
