#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libproblem/graphs/graph.hpp"
#include "libproblem/graphs/tuning.hpp"

namespace bddstream::graphs {

/// Estimates how many states a search takes in a given order of a graph's edges: at each level, the
/// product of a factor for each vertex of the frontier. Loops cost nothing.
class OrderCost {
 public:
  /// The graph must outlive this. `terminals` cost a further factor once they have entered.
  OrderCost(const Graph& graph, tuning::Growth growth, std::span<const Vertex> terminals);

  /// The logarithm, to base 2, of the states at all levels together.
  [[nodiscard]] double operator()(std::span<const EdgeId> order) const;

  /// Moves each edge in turn to the best place nearby, as Rudell's sifting moves variables. The
  /// graph must have no loop. Returns the steps that it took.
  std::uint64_t sift(std::vector<EdgeId>& order) const;

 private:
  class Sifter;

  /// The logarithm of a vertex's factor, when so many of its edges are decided.
  [[nodiscard]] double growth(Vertex vertex, std::uint32_t decided) const;
  /// The logarithm of the states before each edge, and after the last.
  [[nodiscard]] std::vector<double> profile(std::span<const EdgeId> order) const;

  const Graph& graph_;
  tuning::Growth growth_;
  std::vector<std::uint32_t> degrees_;
  std::vector<double> extras_;
};

}  // namespace bddstream::graphs
