#include "libproblem/graphs/family_space.hpp"

#include <cmath>
#include <string>

#include "bddstream/error.hpp"
#include "libproblem/graphs/frontier.hpp"
#include "libproblem/graphs/relevance.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

bool is_path_or_cycle(const Constraints& constraints) {
  return constraints.shape == Shape::paths || constraints.shape == Shape::cycles;
}

bool is_spanning_tree(const Graph& graph, const Constraints& constraints) {
  return constraints.shape == Shape::trees && constraints.is_spanning && graph.vertices > 1;
}

/// Null if the shape allows every set, or is a matter of degrees alone.
Space shape_rule(const Graph& graph, const Constraints& constraints) {
  switch (constraints.shape) {
    case Shape::paths:
    case Shape::cycles:
      return path_rule(graph, constraints);
    case Shape::trees:
      if (!is_spanning_tree(graph, constraints)) return group_rule(graph, {{}}, true);
      return terminal_rule(graph, vertices_to_join(graph, constraints), true);
    case Shape::forests:
      return group_rule(graph, {}, true);
    case Shape::groups:
      return group_rule(graph, constraints.groups, constraints.is_acyclic);
    case Shape::connected: {
      const std::vector<Vertex> terminals = vertices_to_join(graph, constraints);
      return terminals.size() < 2 ? nullptr : terminal_rule(graph, terminals, false);
    }
    case Shape::partitions:
      return partition_rule(graph, constraints.parts);
    case Shape::any:
    case Shape::matchings:
      break;
  }
  return nullptr;
}

/// What the shape's rule leaves to be checked of each vertex.
std::vector<NumberSet> allowed_degrees(const Graph& graph, const Constraints& constraints) {
  const bool shape_spans = is_path_or_cycle(constraints) || is_spanning_tree(graph, constraints);
  const NumberSet usual(constraints.is_spanning && !shape_spans ? 1 : 0,
                        constraints.shape == Shape::matchings ? 1 : NumberSet::kUnbounded);
  std::vector<NumberSet> degrees(graph.vertices, usual);
  for (const auto& [vertex, allowed] : constraints.degrees) degrees[vertex] = usual & allowed;
  return degrees;
}

std::pair<std::uint32_t, std::uint32_t> possible_edge_counts(const Graph& graph, Shape shape) {
  const std::uint32_t edges = graph.edges.size();
  const std::uint32_t acyclic = std::min(edges, std::max(graph.vertices, 1U) - 1);
  if (shape == Shape::paths || shape == Shape::trees) return {1, std::max(acyclic, 1U)};
  if (shape == Shape::cycles) return {2, std::max(std::min(edges, graph.vertices), 2U)};
  return {0, shape == Shape::forests ? acyclic : edges};
}

void check_width(const Graph& graph) {
  const std::uint32_t width = Frontier(graph).width();
  if (width <= kWidestFrontier) return;
  throw Error("the frontier holds " + std::to_string(width) +
              " vertices, which is more than the limit of " + std::to_string(kWidestFrontier));
}

}  // namespace

Constraints checked(const Graph& graph, Constraints constraints) {
  const auto check_vertex = [&](Vertex vertex) {
    if (vertex >= graph.vertices) throw Error("the graph has no vertex " + std::to_string(vertex));
  };
  if (graph.edges.size() > kMaxLevel) {
    throw Error("the graph has " + over_limit(kMaxLevel, "edges"));
  }
  for (const Edge& edge : graph.edges) check_vertex(std::max(edge.from, edge.to));
  for (const auto& end : {constraints.from, constraints.to}) {
    if (end) check_vertex(*end);
  }
  if (constraints.terminals) std::ranges::for_each(*constraints.terminals, check_vertex);
  for (const auto& group : constraints.groups) std::ranges::for_each(group, check_vertex);
  for (const auto& entry : constraints.degrees) check_vertex(entry.first);
  if (constraints.from && constraints.from == constraints.to) {
    throw Error("the two ends of a path must differ");
  }
  for (const LinearConstraint& linear : constraints.linear) {
    const bool are_finite =
        std::ranges::all_of(linear.coefficients, [](double x) { return std::isfinite(x); });
    if (linear.coefficients.size() != graph.edges.size() || !are_finite) {
      throw Error("a linear constraint needs a finite coefficient for each edge");
    }
  }
  const auto [fewest, most] = possible_edge_counts(graph, constraints.shape);
  if (constraints.edge_counts.has_all_of(fewest, most)) constraints.edge_counts = {};
  return constraints;
}

Constraints in_order(Constraints constraints, std::span<const EdgeId> order) {
  for (LinearConstraint& linear : constraints.linear) {
    linear.coefficients = picked(linear.coefficients, order);
  }
  return constraints;
}

Space family_space(const Graph& graph, const Constraints& constraints) {
  const Graph relevant = relevant_part(graph, constraints);
  const std::vector<NumberSet> degrees = allowed_degrees(graph, constraints);
  std::vector<Space> rules;
  if (constraints.shape != Shape::any) check_width(relevant);
  if (Space shape = shape_rule(relevant, constraints)) rules.push_back(std::move(shape));
  if (!std::ranges::all_of(degrees, &NumberSet::is_everything)) {
    rules.push_back(degree_rule(relevant, degrees));
  }
  for (const LinearConstraint& linear : constraints.linear) {
    rules.push_back(linear_rule(graph, linear));
  }
  NumberSet counts = constraints.edge_counts;
  if (is_path_or_cycle(constraints) && counts.most() < graph.edges.size()) {
    counts.add(counts.most() + 1, NumberSet::kUnbounded);
  }
  if (rules.empty() || !counts.has_all_of(0, graph.edges.size())) {
    rules.push_back(edge_count_rule(graph, counts));
  }
  return conjunction(std::move(rules));
}

}  // namespace bddstream::graphs
