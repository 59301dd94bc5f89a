#pragma once

#include <limits>
#include <map>
#include <optional>
#include <vector>

#include "libproblem/graphs/graph.hpp"
#include "libproblem/graphs/number_set.hpp"

namespace bddstream::graphs {

/// What a set of edges must form. A loop is free in `any` and `connected`, is always present in
/// `partitions`, and is absent from all the others.
enum class Shape {
  any,
  paths,       ///< One simple path of at least one edge.
  cycles,      ///< One simple cycle. Two parallel edges are one.
  trees,       ///< One tree of at least one edge.
  forests,     ///< No cycle.
  matchings,   ///< No two edges share a vertex.
  connected,   ///< The terminals are joined, and the other edges are free.
  partitions,  ///< All the edges inside the parts of a division into connected parts.
  groups,      ///< The vertex groups of Graphillion's `graphs()`.
};

/// Bounds on the sum of the coefficients of the edges in a set. The sum is taken in floating point,
/// which is exact for whole numbers.
struct LinearConstraint {
  std::vector<double> coefficients;  ///< One for each edge.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

/// Describes a family of sets of a graph's edges.
struct Constraints {
  Shape shape = Shape::any;

  /// For `paths`: the ends. One that is not given may be any vertex. The two must differ.
  std::optional<Vertex> from = {};
  std::optional<Vertex> to = {};

  /// For `connected`. By default every vertex is one.
  std::optional<std::vector<Vertex>> terminals = {};

  /// For `partitions`: how many parts there are. A vertex alone is a part.
  NumberSet parts = {};

  /// For `groups`: the vertices of a group are joined to each other and to no other group. Each
  /// empty group stands for one more component, which has an edge and no vertex of any group. There
  /// are no further components with edges, unless the list is empty, which allows any.
  std::vector<std::vector<Vertex>> groups = {};
  /// For `groups`: there is no cycle. With neither this nor a group, Shape::any is far quicker.
  bool is_acyclic = false;

  // The rest narrow any shape.

  /// Every vertex has an edge.
  bool is_spanning = false;
  NumberSet edge_counts = {};
  /// Edges count in both directions, and a loop counts twice.
  std::map<Vertex, NumberSet> degrees = {};
  std::vector<LinearConstraint> linear = {};

  /// Whether anything but the shape and `is_spanning` has a say.
  [[nodiscard]] bool is_narrowed() const {
    return !edge_counts.is_everything() || !degrees.empty() || !linear.empty();
  }
};

/// The vertices that every set of the family joins to each other, each once: the terminals, all
/// vertices for a spanning path, cycle or tree, or else a path's two given ends.
std::vector<Vertex> vertices_to_join(const Graph& graph, const Constraints& constraints);

}  // namespace bddstream::graphs
