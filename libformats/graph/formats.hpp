#pragma once

#include <span>

#include "bddstream/input.hpp"
#include "libformats/graph/graph_file.hpp"

// The readers among which read_graph() chooses. Each fills a GraphFile that has only its name.
namespace bddstream::graph_file {

/// A line that is not blank.
struct Line {
  std::uint64_t number;
  std::string text;
};

void read_graphml(Input& input, GraphFile& graph);

bool is_gml(std::span<const Line> lines);
void read_gml(std::span<const Line> lines, GraphFile& graph);

bool is_dimacs(std::span<const Line> lines);
void read_dimacs(std::span<const Line> lines, GraphFile& graph);

void read_edge_list(std::span<const Line> lines, GraphFile& graph);

}  // namespace bddstream::graph_file
