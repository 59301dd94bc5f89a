#pragma once

#include <span>

#include "libproblem/graphs/constraints.hpp"
#include "libproblem/graphs/state_space.hpp"

namespace bddstream::graphs {

/// The limit on the vertices that a frontier holds at once.
inline constexpr std::uint32_t kWidestFrontier = 2000;

/// Throws unless the constraints make sense for this graph. Returns them without bounds on the
/// number of edges that the shape meets anyway, which would only multiply the states.
Constraints checked(const Graph& graph, Constraints constraints);

/// The same constraints for with_edges(graph, order).
Constraints in_order(Constraints constraints, std::span<const EdgeId> order);

/// Recognises a family, deciding the edges as they come in the graph. Throws if that makes the
/// frontier wider than the limit.
Space family_space(const Graph& graph, const Constraints& constraints);

}  // namespace bddstream::graphs
