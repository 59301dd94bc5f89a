#pragma once

// The options that say how the runs of a circuit begin.

#include "libproblem/reach/start_options.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

inline constexpr Option kStartOption{
    "start", "[NAME=]VALUE,...",
    "start these latches at 0, 1, a number or x; without a name, all that have no start value"};
inline constexpr Option kResetOption{
    "reset", "INPUT=VALUE,...[:N]",
    "begin with N steps (default 1) on these inputs, which are not checked; may be repeated"};

inline reach::StartOptions start_options(const Invocation& call) {
  return {call.texts("start"), call.texts("reset")};
}

}  // namespace bddstream::tools
