#pragma once

#include <cstdint>

#include "libproblem/constraints/search/state.hpp"

namespace bddstream::solve {

struct Estimate {
  double steps = 0;      ///< Of a search without a cache. Huge values are only lower bounds.
  double dead_ends = 1;  ///< The share of random probes that fail.
  double work = 0;       ///< The same as `steps`, in the measure of Search::work().
};

/// Knuth's estimate of the search below `prefix`, from random probes. It depends on nothing but
/// its arguments, and leaves `state` anywhere.
Estimate estimate(State& state, PathView prefix, unsigned probes);

/// Extends `path` to the next shown variable at which both values pass propagation. False if there
/// is none. It leaves `state` anywhere.
bool extend_to_fork(State& state, Path& path);

/// Where the search has done the fraction `index` / `count` of its estimated work, for an index
/// from 1 to count - 1: the assignment that starts with the path and goes on with zeros. For one
/// count, cuts never fall as the index rises.
Path find_cut(const CompiledProblem& compiled, std::uint64_t index, std::uint64_t count);

}  // namespace bddstream::solve
