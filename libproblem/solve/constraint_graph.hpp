#pragma once

#include "libproblem/order/hypergraph.hpp"
#include "libproblem/search/problem.hpp"

namespace bddstream::solve {

/// An edge for each constraint. Very long ones are left out: any order stretches them.
order::Hypergraph scope_graph(const search::Problem& problem);

/// The same order within each independent part of the problem, with the parts one after another.
order::Order separate_parts(const search::Problem& problem, order::Order order);

}  // namespace bddstream::solve
