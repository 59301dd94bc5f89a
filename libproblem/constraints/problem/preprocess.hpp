#pragma once

// Ways to restate a problem that keep its function, after Lagniez and Marquis's preprocessing for
// model counting. Each has a bound on its work, and none renames a variable. They leave fewer and
// shorter constraints, which gives an order more freedom.

#include <vector>

#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// A shown variable that is in no constraint, and equals a literal of another shown one.
struct Alias {
  Var var;
  Lit equals;
};

struct Preprocessed {
  Problem problem;  ///< With the aliases, it is the same function.
  std::vector<Alias> aliases = {};

  bool is_undecided = false;  ///< The SAT solver could not tell whether there is a solution.
};

/// Fixes the backbone, and takes all the steps below. An alias must be placed right next to its
/// variable, so set `may_merge` only if the order is open.
Preprocessed preprocess(const Problem& problem, bool may_merge);

/// Takes all but one of each class of equivalent literals out of the constraints, and adds those
/// that are shown to `aliases`. The problem has no functions.
Problem merge_equivalents(const Problem& problem, std::vector<Alias>& aliases);

/// Drops the clauses that the others imply, and the literals that a clause does not need (Piette,
/// Hamadi and Saïs's vivification).
Problem vivify(const Problem& problem);

/// Replaces the clauses that spell out an exclusive OR by one parity.
Problem recover_parities(const Problem& problem);

/// Resolves hidden variables away where that makes no more clauses, as for a gate that feeds few
/// others (Eén and Biere's bounded variable elimination).
Problem eliminate_hidden(const Problem& problem);

}  // namespace bddstream::solve
