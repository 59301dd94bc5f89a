#pragma once

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// How the methods compete for a problem whose order is settled.
struct Entrants {
  FunctionOptions functions;
  bool is_tight = false;  ///< Decides which schedule gets the larger share.
  double search_weight = 0;
};

/// The problem's function, or an empty one if it is the search that ends first.
effort::Outcome<Function> race_methods(const Problem& problem, const Entrants& entrants,
                                       effort::Steps effort);

/// The same without the search, however long it takes.
Function sweep(const Problem& problem, const FunctionOptions& options);

}  // namespace bddstream::solve
