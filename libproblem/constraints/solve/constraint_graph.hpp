#pragma once

#include <cstddef>

#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/search/problem.hpp"

namespace bddstream::solve {

/// An edge for each constraint. Very long ones are left out: any order stretches them.
order::Hypergraph scope_graph(const search::Problem& problem);

inline constexpr std::size_t kNoHubs = SIZE_MAX;

/// An edge for each piece of information, which many clauses may share.
///
/// A variable that is in `hub_degree` or more short clauses of three literals or more is a hub, and
/// is drawn above its neighbours. There it costs its one bit; below them, each of its clauses would
/// have to be remembered.
order::Hypergraph factored_graph(const search::Problem& problem, std::size_t hub_degree = kNoHubs);

/// How often hubs occur in short clauses, for each quota.
double hub_share(const search::Problem& problem, std::size_t hub_degree);

/// Whether every variable shares constraints with more than `width` others, or with none. The
/// treewidth is then larger than that.
bool is_denser_than(const search::Problem& problem, std::size_t width);

/// About the logarithm of the BDD's width in the problem's own order, at most.
int width_in_bits(const search::Problem& problem);

}  // namespace bddstream::solve
