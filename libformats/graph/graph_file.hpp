#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bddstream/error.hpp"

namespace bddstream::graph_file {

inline constexpr std::size_t kMostVertices = 1'000'000;
inline constexpr std::size_t kMostEdges = 1'000'000;
inline constexpr std::size_t kLongestName = 4096;

struct Vertex {
  std::string id;
  std::string label = {};  ///< It may be empty, and other vertices may have the same.
};

struct Edge {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t number;  ///< Its place among the file's edges, from 1.
  /// The number of the edge in the opposite direction that was read as the same link, or 0.
  std::uint32_t twin = 0;
};

/// A column of an edge list, or an attribute of the edges.
struct Attribute {
  std::vector<std::string> names;  ///< A key or a column's number, and then any others.
  std::map<std::uint32_t, std::string> values = {};  ///< By an edge's number.
  std::optional<std::string> fallback = {};          ///< For the edges that have no value.
};

enum class Direction { unstated, undirected, directed, mixed };

/// A graph as a file gives it. It may have parallel edges, loops, and vertices with no edge.
struct GraphFile {
  /// The vertex with this id, which is added if it is new. `line` is for an error.
  std::uint32_t add_vertex(std::string_view id, std::uint64_t line);
  // For the formats that declare each vertex once, as a node.
  Vertex& declare_vertex(std::string_view id, std::uint64_t line);
  [[nodiscard]] std::uint32_t declared_vertex(std::string_view id, std::uint64_t line) const;
  /// Returns the new edge's number. The graph is mixed once two edges differ in `own`.
  std::uint32_t add_edge(std::uint32_t from, std::uint32_t to, Direction own, std::uint64_t line);
  /// The attribute whose first name this is, which is added if it is new.
  Attribute& attribute(const std::string& key);

  /// An error at the line of the edge with this number.
  [[nodiscard]] Error error_at_edge(std::uint32_t number, std::string_view cause) const;

  std::string name;  ///< Of the file, for messages.
  std::vector<Vertex> vertices = {};
  std::unordered_map<std::string, std::uint32_t> vertex_by_id = {};
  std::vector<Edge> edges = {};
  std::vector<std::uint64_t> edge_lines = {};  ///< By an edge's number, less one.
  std::vector<Attribute> attributes = {};
  Direction direction = Direction::unstated;

  // The question that a file of the path-counting competition asks.
  std::optional<std::uint32_t> longest_path = {};
  std::optional<std::pair<std::uint32_t, std::uint32_t>> path_ends = {};
};

}  // namespace bddstream::graph_file
