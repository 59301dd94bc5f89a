#include "libproblem/graphs/constraints.hpp"

#include "bddstream/detail/sequences.hpp"

namespace bddstream::graphs {

std::vector<Vertex> terminals_of(const Graph& graph, const Constraints& constraints) {
  if (!constraints.terminals) return detail::consecutive<Vertex>(graph.vertices);
  std::vector<Vertex> distinct = *constraints.terminals;
  detail::sort_unique(distinct);
  return distinct;
}

}  // namespace bddstream::graphs
