#pragma once

#include <cstddef>

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/oracle.hpp"

namespace bddstream::solve {

/// How the methods compete for a problem whose order is settled.
struct Entrants {
  FunctionOptions functions;
  bool is_tight = false;  ///< Decides which schedule gets the larger share.
  double search_weight = 0;
  search::Oracle* undecided = nullptr;
};

/// The problem's function, or an empty one if it is the search that ends first.
effort::Outcome<Function> race_methods(const search::Problem& problem, const Entrants& entrants,
                                       effort::Steps effort);

/// The same without the search, however long it takes.
Function sweep(const search::Problem& problem, const FunctionOptions& options);

/// A turn for a SAT solver among the methods. It ends only if there is no solution.
effort::Outcome<> refute(search::Oracle& oracle, effort::Steps steps);

/// For the cache of one trial search among others.
std::size_t trial_bytes();

}  // namespace bddstream::solve
