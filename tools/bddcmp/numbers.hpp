#pragma once

#include <vector>

#include "bddstream/assignment.hpp"
#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Compares two streams as numbers, once their variables have been matched. Prints the first
/// assignment on which they differ and returns the exit status, or throws Stopped.
int compare_numbers(Invocation& call, std::vector<Reader> pair, Notation notation);

}  // namespace bddstream::tools
