#pragma once

#include <optional>
#include <span>
#include <vector>

#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/search/preprocess.hpp"

namespace bddstream::solve {

/// The same order within each independent part of the problem, with the parts one after another.
order::Order separate_parts(const search::Problem& problem, order::Order order);

/// Variables that no constraint joins to the others, and how far they are solved.
struct Part {
  std::vector<search::Var> vars;  ///< The whole problem's variable for each of its own.
  search::Problem problem;

  /// The problem's function, if it has been built.
  std::optional<search::FlatGraph> graph = {};

  void reorder(const order::Order& order);

  /// Sets the graph to what the search writes.
  void build_by_search();
};

/// The parts of a problem without functions, in the order of their first variables. Those with
/// fewer than `least` variables are gathered into one remainder.
struct Parts {
  Parts(const search::Preprocessed& whole, search::Var least);

  /// The whole problem again, in the parts' orders, with each alias right after its variable.
  [[nodiscard]] search::Problem joined() const;

  /// The same for the search, with one function for all the parts that have a graph.
  [[nodiscard]] search::Problem joined_with_graphs() const;

  /// By variable of a part: itself and its aliases.
  [[nodiscard]] std::vector<double> levels_of(const Part& part) const;

  std::vector<Part> parts;
  Part remainder;

 private:
  [[nodiscard]] order::Order joint_order() const;
  [[nodiscard]] search::Problem joined(const order::Order& order, bool with_graphs) const;

  std::vector<Level> levels_;
  detail::Lists<search::Lit> aliases_;  // By variable: the literals that equal it.
};

}  // namespace bddstream::solve
