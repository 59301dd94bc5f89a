#pragma once

// Ways to restate a problem that keep its function. Each has a bound on its work, and none renames
// a variable. What they gain is fewer and shorter constraints, which leave an order more freedom.

#include <memory>
#include <vector>

#include "libproblem/constraints/search/oracle.hpp"
#include "libproblem/constraints/search/problem.hpp"

namespace bddstream::search {

/// A shown variable that is in no constraint, and equals a literal of another shown one.
struct Alias {
  Var var;
  Lit equals;
};

struct Preprocessed {
  Problem problem;  ///< With the aliases, it is the same function.
  std::vector<Alias> aliases = {};

  /// If it is still open whether there is a solution: the solver, to go on with.
  std::unique_ptr<Oracle> undecided = nullptr;
};

/// Fixes the backbone, and takes all the steps below. An alias belongs right next to its variable,
/// so `may_merge` is for a problem whose order is open.
Preprocessed preprocess(const Problem& problem, bool may_merge);

/// Takes all but one of each class of equivalent literals out of the constraints, and adds those
/// that are shown to `aliases`. The problem has no functions.
Problem merge_equivalents(const Problem& problem, std::vector<Alias>& aliases);

/// Drops the clauses that the others imply, and the literals that a clause holds without.
Problem vivify(const Problem& problem);

/// Replaces the clauses that spell out an exclusive OR by one parity.
Problem recover_parities(const Problem& problem);

/// Resolves hidden variables away where that makes no more clauses, as it does for a gate that
/// feeds few others.
Problem eliminate_hidden(const Problem& problem);

}  // namespace bddstream::search
