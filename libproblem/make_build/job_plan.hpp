#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "libproblem/make_build/resources.hpp"
#include "libproblem/make_build/steps.hpp"

namespace bddstream::make_build {

/// How make gets the roots that were not built in memory.
struct JobPlan {
  bool sweep = false;  ///< One job makes all that are missing, and nothing below is used.
  std::vector<std::size_t> tabulated = {};  ///< Roots with a job of their own.
  std::vector<std::size_t> sliced = {};     ///< Roots that are joined from slices.
  std::uint64_t slices = 0;
  std::vector<Step> steps = {};  ///< The way to all other roots, gate by gate.

  [[nodiscard]] Workload workload() const {
    if (sweep) return {Spill::sweep, 1};
    const Spill method = !steps.empty()       ? Spill::gates
                         : !sliced.empty()    ? Spill::slices
                         : !tabulated.empty() ? Spill::tables
                                              : Spill::memory;
    return {method, tabulated.size() + slices + sliced.size() + steps.size()};
  }
};

}  // namespace bddstream::make_build
