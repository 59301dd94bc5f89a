#pragma once

// The options that say how the runs of a circuit begin.

#include "libproblem/reach/start_options.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

inline constexpr Option kStartOption{"start", "[NAME=]VALUE,...",
                                     "start these latches at 0, 1, a number or x; a VALUE alone is "
                                     "for all latches that have no start value"};
inline constexpr Option kResetOption{
    "reset", "INPUT=VALUE,...[:N]",
    "first run N unchecked steps (default 1) with these inputs fixed; may be repeated"};

inline reach::StartOptions start_options(const Invocation& call) {
  return {call.texts("start"), call.texts("reset")};
}

}  // namespace bddstream::tools
