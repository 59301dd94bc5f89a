#pragma once

#include <map>
#include <optional>

#include "bddstream/reader.hpp"
#include "bddstream/weights.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// What --vars, --weights and --given say.
struct Weighing {
  std::optional<Level> vars;
  std::optional<Weights> weights;
  std::map<Level, bool> given;
};

/// Prints the sum of a stream's values, or with --histogram how often each occurs. Returns the exit
/// status.
int print_values(Invocation& call, Reader reader, const Weighing& weighing);

}  // namespace bddstream::tools
