#pragma once

#include <gmpxx.h>

#include "libformats/graph/graph_file.hpp"

// Vertices, edges and attributes in a user's terms.
namespace bddstream::graph_file {

/// The graph must outlive this.
class VertexNames {
 public:
  explicit VertexNames(const GraphFile& graph);

  /// The vertex with this id, or else the only one with this label. Throws if there is none.
  [[nodiscard]] std::uint32_t find(std::string_view name) const;

  /// The vertex's label if find() gives it back, and otherwise its id.
  [[nodiscard]] const std::string& readable(std::uint32_t vertex) const;

 private:
  const GraphFile& graph_;
  std::multimap<std::string_view, std::uint32_t> by_label_;
};

/// "A--B" for each edge, from the ids of its ends or from their readable names. No two are the
/// same: a second edge with that name is "A--B:2".
std::vector<std::string> edge_names(const GraphFile& graph, bool uses_labels);

/// What each edge has in an attribute or a column, whose name may differ in letter case. Throws if
/// an edge has nothing there.
std::vector<std::string> edge_values(const GraphFile& graph, std::string_view key);

/// 0.9, 0,9, 9/10 or 90%. Errors give the cause alone.
mpq_class parse_probability(std::string_view text);

std::vector<mpq_class> edge_probabilities(const GraphFile& graph, std::string_view key);

}  // namespace bddstream::graph_file
