#pragma once

#include <cstdint>

#include "bddstream/handle.hpp"
#include "libproblem/constraints/search/compiled_problem.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::solve {

struct SearchOptions {
  unsigned jobs = 1;
  std::size_t spare_bytes = 0;  ///< For all caches and buffers together.

  /// The least estimated work that is worth splitting. Only tests have a reason to lower it.
  double region_steps = 40'000;
};

/// As much memory, and as many of the jobs, as the budget allows beside a writer with this MaxID.
SearchOptions search_options(std::uint64_t table, unsigned jobs);

/// Drives `writer`, whose levels are the problem's shown variables, and returns the root. The bytes
/// do not depend on the number of jobs.
///
/// With several jobs the space is cut into many small regions. Threads list their solutions, and
/// the calling thread writes those in order. Listing cannot share subtrees, so where there turns
/// out to be much to share the calling thread takes over.
Handle write_solutions(const CompiledProblem& compiled, const SearchOptions& options,
                       Writer& writer);

}  // namespace bddstream::solve
