#pragma once

#include <span>

#include "libproblem/graphs/constraints.hpp"
#include "libsweep/engine/concepts.hpp"

namespace bddstream::graphs {

/// The reduced diagram of a family, in which edge order[i] is level i + 1. It is a BDD with
/// complement edges if skipped levels are free, and a ZDD if they are zero. The order has each edge
/// once; edge_order.hpp finds one.
sweep::Diagram build_diagram(sweep::Store& store, const Graph& graph,
                             const Constraints& constraints, std::span<const EdgeId> order,
                             sweep::Skipped skipped);

}  // namespace bddstream::graphs
