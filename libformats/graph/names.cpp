#include "libformats/graph/names.hpp"

#include <algorithm>

#include "bddstream/detail/decimal.hpp"
#include "bddstream/text.hpp"

namespace bddstream::graph_file {
namespace {

const Attribute& find_attribute(const GraphFile& graph, std::string_view key) {
  constexpr std::size_t kMostListed = 12;
  std::vector<const Attribute*> exact;
  std::vector<const Attribute*> alike;
  std::string known;
  for (const Attribute& attribute : graph.attributes) {
    if (std::ranges::count(attribute.names, key) > 0) exact.push_back(&attribute);
    if (std::ranges::count(attribute.names, to_lower(key), to_lower) > 0)
      alike.push_back(&attribute);
    if (&attribute >= graph.attributes.data() + std::min(kMostListed, graph.attributes.size()))
      continue;
    const bool is_column = parse_unsigned(attribute.names[0]).has_value();
    known += (known.empty() ? "; they have " : ", ") +
             quote(is_column ? attribute.names.back() : attribute.names[0]);
  }
  const std::vector<const Attribute*>& found = exact.empty() ? alike : exact;
  if (found.size() == 1) return *found[0];
  throw Error(graph.name + ": the edges have " + (found.empty() ? "no" : "more than one") +
              " attribute or column " + quote(key) + known);
}

const std::string& value_at(const GraphFile& graph, const Attribute& attribute,
                            std::string_view key, std::uint32_t number) {
  const auto found = attribute.values.find(number);
  if (found != attribute.values.end() && !found->second.empty()) return found->second;
  if (attribute.fallback) return *attribute.fallback;
  throw graph.error_at_edge(number, "this edge has no " + quote(key));
}

}  // namespace

VertexNames::VertexNames(const GraphFile& graph) : graph_(graph) {
  for (std::uint32_t vertex = 0; vertex < graph.vertices.size(); ++vertex) {
    if (!graph.vertices[vertex].label.empty())
      by_label_.emplace(graph.vertices[vertex].label, vertex);
  }
}

std::uint32_t VertexNames::find(std::string_view name) const {
  const auto by_id = graph_.vertex_by_id.find(std::string(name));
  if (by_id != graph_.vertex_by_id.end()) return by_id->second;
  const auto [first, last] = by_label_.equal_range(name);
  if (first == last) throw Error(graph_.name + ": there is no vertex " + quote(name));
  if (std::next(first) == last) return first->second;
  throw Error(graph_.name + ": " + std::to_string(std::distance(first, last)) +
              " vertices have the label " + quote(name) + "; give an id, such as " +
              quote(graph_.vertices[first->second].id) + " or " +
              quote(graph_.vertices[std::next(first)->second].id));
}

const std::string& VertexNames::readable(std::uint32_t vertex) const {
  const auto& [id, label] = graph_.vertices[vertex];
  const auto [first, last] = by_label_.equal_range(label);
  const bool is_unique = first != last && std::next(first) == last;
  return is_unique && !graph_.vertex_by_id.contains(label) ? label : id;
}

std::vector<std::string> edge_names(const GraphFile& graph, bool uses_labels) {
  const VertexNames vertices(graph);
  const auto name_of = [&](std::uint32_t vertex) {
    return uses_labels ? vertices.readable(vertex) : graph.vertices[vertex].id;
  };
  std::vector<std::string> names;
  std::unordered_map<std::string, std::uint32_t> uses;
  for (const Edge& edge : graph.edges) {
    const std::string plain = name_of(edge.from) + "--" + name_of(edge.to);
    std::string name = plain;
    while (!uses.emplace(name, 1).second) name = plain + ':' + std::to_string(++uses[plain]);
    names.push_back(std::move(name));
  }
  return names;
}

std::vector<std::string> edge_values(const GraphFile& graph, std::string_view key) {
  if (graph.edges.empty()) return {};
  const Attribute& attribute = find_attribute(graph, key);
  std::vector<std::string> values;
  for (const Edge& edge : graph.edges) {
    values.push_back(value_at(graph, attribute, key, edge.number));
    if (edge.twin != 0 && value_at(graph, attribute, key, edge.twin) != values.back()) {
      throw graph.error_at_edge(edge.twin, "this edge and the opposite one on line " +
                                               std::to_string(graph.edge_lines[edge.number - 1]) +
                                               " are one link, but differ in " + quote(key));
    }
  }
  return values;
}

/// No probability has thousands, so any point or comma is the decimal mark.
mpq_class parse_probability(std::string_view text) {
  mpq_class value = detail::parse_cell(text, text.find(',') != std::string_view::npos ? ',' : '.');
  if (value >= 0 && value <= 1) return value;
  throw Error(quote(text) + " is no probability, which is from 0 to 1, or from 0% to 100%");
}

std::vector<mpq_class> edge_probabilities(const GraphFile& graph, std::string_view key) {
  std::vector<mpq_class> chances;
  for (const std::string& text : edge_values(graph, key)) {
    const std::uint64_t line = graph.edge_lines[graph.edges[chances.size()].number - 1];
    chances.push_back(at_line(graph.name, line, [&] { return parse_probability(text); }));
  }
  return chances;
}

}  // namespace bddstream::graph_file
