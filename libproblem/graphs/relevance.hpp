#pragma once

#include "libproblem/graphs/constraints.hpp"

namespace bddstream::graphs {

/// A graph with the same family, in which some edges that cannot matter have become loops, and so
/// stay out of the frontier. Those are the edges that no path or cycle of the family can use, and
/// the edges that cannot help to join the terminals.
Graph relevant_part(const Graph& graph, const Constraints& constraints);

}  // namespace bddstream::graphs
