#pragma once

#include <array>

#include "libproblem/equivalence/ports.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// All of `bddcec --error`, once the circuits are read. Returns the exit status.
int measure_error(Invocation& call, const std::array<equivalence::Side, 2>& sides,
                  equivalence::Matching matching);

}  // namespace bddstream::tools
