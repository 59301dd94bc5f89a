#pragma once

#include <cstdint>

#include "libproblem/search/problem.hpp"

namespace bddstream::solve {

/// When to give up. All count work and not time, so the outcome is the same on every machine.
struct Effort {
  std::size_t nodes = sbdd::kNoNodeLimit;
  std::uint64_t steps = UINT64_MAX;
  std::size_t sifted_nodes = sbdd::kNoNodeLimit;  ///< A larger graph goes on in the order it has.
};

/// The problem as one function, with the hidden variables quantified away. Throws std::bad_alloc
/// where the effort or the memory does not suffice.
search::Problem conjoin_in_memory(const search::Problem& problem, const Effort& effort);

/// The same with sifting, for a problem without functions; the variables come back reordered. Parts
/// that no constraint joins are sifted apart, since sifting takes quadratic time.
search::Problem conjoin_with_sifting(const search::Problem& problem, const Effort& effort);

}  // namespace bddstream::solve
