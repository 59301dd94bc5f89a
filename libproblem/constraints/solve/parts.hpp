#pragma once

#include <optional>
#include <vector>

#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/problem/preprocess.hpp"

namespace bddstream::solve {

/// The same order within each independent part of the problem, with the parts one after another.
order::Order separate_parts(const Problem& problem, order::Order order);

/// A connected component of a problem: variables that no constraint joins to the others.
struct Part {
  std::vector<Var> vars;  ///< The whole problem's variable for each of its own.
  Problem problem;

  /// The problem's function, if it has been built.
  std::optional<FlatGraph> graph = {};

  void reorder(const order::Order& order);

  /// Sets the graph to what the search writes.
  void build_by_search();
};

/// The parts of a problem without functions, in the order of their first variables. Those with
/// fewer than `least` variables are gathered into one remainder.
struct Parts {
  Parts(const Preprocessed& whole, Var least);

  /// The whole problem again, in the parts' orders, with each alias right after its variable.
  [[nodiscard]] Problem joined() const;

  /// The same for the search, with one function for all the parts that have a graph.
  [[nodiscard]] Problem joined_with_graphs() const;

  /// For each variable of a part, the number of levels that it and its aliases take.
  [[nodiscard]] std::vector<double> levels_of(const Part& part) const;

  std::vector<Part> parts;
  Part remainder;

 private:
  [[nodiscard]] order::Order joint_order() const;
  [[nodiscard]] Problem joined(const order::Order& order, bool with_graphs) const;

  std::vector<Level> levels_;
  detail::Lists<Lit> aliases_;  // By variable: the literals that equal it.
};

}  // namespace bddstream::solve
