#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// Whether a run of the machine ends in a bad state, with what the methods have found out so far.
struct Question {
  const Machine& machine;

  /// No step before this one can be bad.
  std::uint64_t& first_open_step;

  void clear_step(std::uint64_t step) const {
    first_open_step = std::max(first_open_step, step + 1);
  }
};

/// A shortest run to a bad state, or nothing if there is none.
using ShortestRun = std::optional<Trace>;

}  // namespace bddstream::reach
