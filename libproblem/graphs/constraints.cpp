#include "libproblem/graphs/constraints.hpp"

#include <numeric>
#include <set>

namespace bddstream::graphs {

std::vector<Vertex> terminals_of(const Graph& graph, const Constraints& constraints) {
  if (constraints.terminals) {
    const std::set distinct(constraints.terminals->begin(), constraints.terminals->end());
    return {distinct.begin(), distinct.end()};
  }
  std::vector<Vertex> all(graph.vertices);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace bddstream::graphs
