#pragma once

#include <cstddef>

#include "bddstream/function.hpp"
#include "libproblem/common/fallback.hpp"
#include "libproblem/search/oracle.hpp"

namespace bddstream::solve {

/// The methods that may compete for a problem whose order is settled.
struct Entrants {
  bool is_tight = false;      ///< Which schedule gets the larger share.
  bool always_sweep = false;  ///< Else a function stays in memory while that is better.
  bool has_search = false;
  search::Oracle* undecided = nullptr;
};

/// The problem's function, or an empty one if it is the search that ends first.
common::Outcome<Function> race_methods(const search::Problem& problem, const Entrants& entrants,
                                       common::Steps effort);

/// The same without the search, however long it takes.
Function sweep(const search::Problem& problem, bool always_sweep);

/// A turn for a SAT solver among the methods. It ends only if there is no solution.
common::Outcome<> refute(search::Oracle& oracle, common::Steps steps);

/// For the cache of one trial search among others.
std::size_t trial_bytes();

}  // namespace bddstream::solve
