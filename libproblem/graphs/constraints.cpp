#include "libproblem/graphs/constraints.hpp"

#include "bddstream/detail/sequences.hpp"

namespace bddstream::graphs {

std::vector<Vertex> vertices_to_join(const Graph& graph, const Constraints& constraints) {
  const Shape shape = constraints.shape;
  if (shape == Shape::connected && constraints.terminals) {
    std::vector<Vertex> distinct = *constraints.terminals;
    detail::sort_unique(distinct);
    return distinct;
  }
  const bool is_one_piece =
      shape == Shape::paths || shape == Shape::cycles || shape == Shape::trees;
  if (shape == Shape::connected || (is_one_piece && constraints.is_spanning)) {
    return detail::consecutive<Vertex>(graph.vertices);
  }
  if (shape != Shape::paths || !constraints.from || !constraints.to) return {};
  return {*constraints.from, *constraints.to};
}

}  // namespace bddstream::graphs
