#pragma once

#include <string>

#include "bddstream/function.hpp"
#include "tools/common/command.hpp"

// For the commands that change from a walk to the sweep by themselves.
namespace bddstream::tools {

inline constexpr Option kSweepOption{"method", "auto|sweep",
                                     "work level by level from the start (default: when needed)"};

inline FunctionOptions function_options(const Invocation& invocation) {
  const std::string method = invocation.text("method").value_or("auto");
  if (method != "auto" && method != "sweep") {
    throw UsageError("--method takes auto or sweep, not " + quote(method));
  }
  return {.always_sweep = method == "sweep", .threads = invocation.jobs(0)};
}

}  // namespace bddstream::tools
