#include "libformats/graph/graph_file.hpp"

#include <algorithm>

#include "bddstream/stop.hpp"

namespace bddstream::graph_file {
namespace {

constexpr std::size_t kMostAttributes = 1000;

}  // namespace

std::uint32_t GraphFile::add_vertex(std::string_view id, std::uint64_t line) {
  if (id.empty()) throw error_at_line(name, line, "a vertex has an empty name");
  if (id.size() > kLongestName) {
    throw error_at_line(name, line, over_limit(kLongestName, "bytes in the name of a vertex"));
  }
  const auto [entry, is_new] = vertex_by_id.try_emplace(std::string(id), vertices.size());
  if (!is_new) return entry->second;
  if (vertices.size() == kMostVertices) {
    throw error_at_line(name, line, over_limit(kMostVertices, "vertices"));
  }
  throw_if_stop_requested();
  vertices.push_back({entry->first});
  return entry->second;
}

Vertex& GraphFile::declare_vertex(std::string_view id, std::uint64_t line) {
  const std::size_t before = vertices.size();
  if (add_vertex(id, line) == before) return vertices.back();
  throw error_at_line(name, line, "a second node has the id " + quote(id));
}

std::uint32_t GraphFile::declared_vertex(std::string_view id, std::uint64_t line) const {
  const auto found = vertex_by_id.find(std::string(id));
  if (found != vertex_by_id.end()) return found->second;
  throw error_at_line(name, line, "no node has the id " + quote(id));
}

std::uint32_t GraphFile::add_edge(std::uint32_t from, std::uint32_t to, Direction own,
                                  std::uint64_t line) {
  if (edges.size() == kMostEdges) throw error_at_line(name, line, over_limit(kMostEdges, "edges"));
  throw_if_stop_requested();
  direction = edges.empty() || direction == own ? own : Direction::mixed;
  edge_lines.push_back(line);
  edges.push_back({from, to, static_cast<std::uint32_t>(edge_lines.size())});
  return edges.back().number;
}

Attribute& GraphFile::attribute(const std::string& key) {
  const auto found = std::ranges::find_if(
      attributes, [&](const Attribute& known) { return known.names[0] == key; });
  if (found != attributes.end()) return *found;
  if (attributes.size() == kMostAttributes) {
    throw Error(name + ": " + over_limit(kMostAttributes, "attributes or columns"));
  }
  return attributes.emplace_back(Attribute{{key}});
}

Error GraphFile::error_at_edge(std::uint32_t number, std::string_view cause) const {
  return error_at_line(name, edge_lines[number - 1], cause);
}

}  // namespace bddstream::graph_file
