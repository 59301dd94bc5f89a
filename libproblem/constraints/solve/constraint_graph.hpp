#pragma once

#include <cstddef>

#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// An edge for each constraint. Very long ones are left out: any order stretches them.
order::Hypergraph scope_graph(const Problem& problem);

/// An edge for each piece of information, which many clauses may share.
///
/// A hub is a variable that is in `hub_degree` or more short clauses of at least three literals. It
/// is drawn above its neighbours, where it costs one bit. Below them, each of its clauses would
/// have to be remembered.
order::Hypergraph factored_graph(const Problem& problem, std::size_t hub_degree = SIZE_MAX);

/// The occurrences of hubs in short clauses, divided by the number of cardinality constraints.
double hub_density(const Problem& problem, std::size_t hub_degree);

/// Whether every variable shares constraints with more than `width` others, or with none. The
/// treewidth is then larger than that.
bool is_denser_than(const Problem& problem, std::size_t width);

/// A rough upper bound on the logarithm of the BDD's width, in the problem's own order.
int width_in_bits(const Problem& problem);

}  // namespace bddstream::solve
