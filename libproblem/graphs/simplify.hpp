#pragma once

#include <vector>

#include "libproblem/graphs/constraints.hpp"
#include "libproblem/graphs/edge_weight.hpp"

namespace bddstream::graphs {

/// The weight of a family, as a question.
template <class Number>
struct WeightedFamily {
  Graph graph;
  Constraints constraints;
  std::vector<EdgeWeight<Number>> weights;  ///< By edge.
};

/// A weight as a product: of some that are known, and of the weights of smaller families.
template <class Number>
struct Factors {
  std::vector<Number> known;
  std::vector<WeightedFamily<Number>> families;
};

/// Splits the graph at its cut vertices, and replaces edges in series or in parallel by one edge
/// with other weights, as in Satyanarayana and Wood, "A linear-time algorithm for computing
/// K-terminal reliability in series-parallel networks" (1985). The edges keep their order.
///
/// That holds for paths between two vertices, connected terminals, spanning trees and forests, if
/// nothing else narrows them. Any other family is its own only factor.
template <class Number>
Factors<Number> simplify(WeightedFamily<Number> family);

}  // namespace bddstream::graphs
