#pragma once

#include <array>

#include "libproblem/check/ports.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// The whole of --sequential, once the circuits are read. Returns the exit status.
int compare_sequentially(Invocation& call, const std::array<check::Side, 2>& sides,
                         check::Matching matching);

}  // namespace bddstream::tools
