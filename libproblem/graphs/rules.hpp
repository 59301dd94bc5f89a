#pragma once

#include <span>
#include <vector>

#include "libproblem/graphs/constraints.hpp"
#include "libproblem/graphs/state_space.hpp"

// The rules from which the families are made. Each decides the graph's edges in their order.
namespace bddstream::graphs {

/// For the shapes `paths` and `cycles`. It also checks `is_spanning`, and the greatest of the
/// `edge_counts`.
Space path_rule(const Graph& graph, const Constraints& constraints);

/// Joins two or more distinct terminals. With `is_acyclic` every vertex must be one, and the sets
/// are the spanning trees.
Space terminal_rule(const Graph& graph, std::span<const Vertex> terminals, bool is_acyclic);

/// `groups` is as in Constraints.
Space group_rule(const Graph& graph, const std::vector<std::vector<Vertex>>& groups,
                 bool is_acyclic);

Space partition_rule(const Graph& graph, const NumberSet& parts);

/// `degrees` has a set for each vertex.
Space degree_rule(const Graph& graph, const std::vector<NumberSet>& degrees);

Space edge_count_rule(const Graph& graph, const NumberSet& counts);

Space linear_rule(const Graph& graph, const LinearConstraint& constraint);

/// The sets that all of one or more rules accept. Only one of them may use the table of cases.
Space conjunction(std::vector<Space> rules);

}  // namespace bddstream::graphs
