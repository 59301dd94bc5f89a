#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "libproblem/build/resources.hpp"
#include "libproblem/build/steps.hpp"

namespace bddstream::build {

/// How make gets the roots that were not built in memory.
struct Plan {
  std::vector<std::size_t> tabulated;  ///< Roots with a job of their own.
  std::vector<std::size_t> sliced;     ///< Roots that are joined from slices.
  std::uint64_t slices = 0;
  std::vector<Step> steps;  ///< The way to all other roots, gate by gate.

  [[nodiscard]] Workload workload() const {
    const Method method = !steps.empty()       ? Method::gates
                          : !sliced.empty()    ? Method::slices
                          : !tabulated.empty() ? Method::tables
                                               : Method::memory;
    return {method, tabulated.size() + slices + sliced.size() + steps.size()};
  }
};

}  // namespace bddstream::build
