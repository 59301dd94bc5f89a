#pragma once

#include "libproblem/covering/cover.hpp"
#include "tools/bddsat/printer.hpp"

namespace bddstream::tools {

/// Prints the solutions of --cover, says how much they cover, and returns the exit status.
int print_cover(Invocation& invocation, Reader& reader, covering::Options options,
                const SolutionSink& print);

}  // namespace bddstream::tools
