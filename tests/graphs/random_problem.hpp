#pragma once

#include <algorithm>
#include <random>

#include "libproblem/graphs/edge_order.hpp"

namespace bddstream::graphs::testing {

/// A small graph, often with loops, parallel edges or several components, and a family of it.
class RandomProblem {
 public:
  RandomProblem(unsigned seed, Shape shape, unsigned most_edges = 10) : random_(seed) {
    graph = {1 + below(7), {}, below(3) == 0};
    const bool allows_loops = graph.vertices == 1 || below(3) == 0;
    for (const unsigned edges = std::max(below(most_edges + 1), below(most_edges + 1));
         graph.edges.size() < edges;) {
      const Edge edge{vertex(), vertex()};
      if (allows_loops || !edge.is_loop()) graph.edges.push_back(edge);
    }
    choose_shape(shape);
    if (below(2) == 0) narrow();
  }

  unsigned below(unsigned bound) { return random_() % bound; }

  std::vector<EdgeId> shuffled_order() {
    std::vector<EdgeId> order = input_order(graph);
    std::shuffle(order.begin(), order.end(), random_);
    return order;
  }

  Graph graph;
  Constraints constraints;

 private:
  Vertex vertex() { return below(graph.vertices); }

  std::vector<Vertex> vertices(unsigned most) {
    std::vector<Vertex> some(below(most + 1));
    for (Vertex& each : some) each = vertex();
    return some;
  }

  NumberSet numbers(unsigned most) {
    NumberSet some = NumberSet::none();
    for (unsigned number = 0; number <= most; ++number) {
      if (below(3) != 0) some.add(number, number < most ? number : NumberSet::kUnbounded);
    }
    return some;
  }

  void choose_shape(Shape shape) {
    constraints.shape = shape;
    constraints.is_spanning = below(shape == Shape::trees ? 2 : 5) == 0;
    if (below(4) != 0) constraints.from = vertex();
    if (const Vertex to = vertex(); below(4) != 0 && to != constraints.from) constraints.to = to;
    if (below(3) != 0) constraints.terminals = vertices(5);
    if (below(4) != 0) constraints.parts = numbers(5);
    for (unsigned count = below(4); count > 0; --count) constraints.groups.push_back(vertices(3));
    constraints.is_acyclic = below(2) == 0;
  }

  void narrow() {
    if (below(3) == 0) constraints.edge_counts = NumberSet(below(3), below(7));
    if (below(5) == 0) constraints.edge_counts = numbers(6);
    for (const Vertex each : vertices(below(2) * 3)) constraints.degrees[each] = numbers(4);
    while (below(4) == 0) {
      LinearConstraint& linear = constraints.linear.emplace_back();
      while (linear.coefficients.size() < graph.edges.size()) {
        linear.coefficients.push_back(below(9) / 2.0 - 2);
      }
      if (below(2) == 0) linear.least = below(4) - 2.0;
      if (below(2) == 0) linear.most = below(4);
    }
  }

  std::mt19937 random_;
};

}  // namespace bddstream::graphs::testing
