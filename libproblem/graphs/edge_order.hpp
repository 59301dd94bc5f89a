#pragma once

#include <vector>

#include "libproblem/graphs/constraints.hpp"

namespace bddstream::graphs {

/// The edges as they come in the graph.
std::vector<EdgeId> input_order(const Graph& graph);

/// An order of all the edges, top first, in which the search for this family should take few
/// states. It is the graph's own unless another looks better. The effort grows with the search that
/// it may save, up to about two seconds, and is counted in steps, so the result never varies.
///
/// For an order that is to serve many families, ask for Shape::any.
std::vector<EdgeId> choose_order(const Graph& graph, const Constraints& constraints);

/// What can be said of a search before it starts.
struct Forecast {
  std::size_t edges = 0;
  std::uint32_t frontier = 0;  ///< The most vertices that the frontier holds at once.
  double log2_states = 0;      ///< A rough estimate, which ignores all that narrows the family.
};

/// For a search that decides the edges as they come in the graph.
Forecast forecast(const Graph& graph, const Constraints& constraints);

}  // namespace bddstream::graphs
