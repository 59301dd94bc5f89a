#pragma once

#include <map>
#include <optional>

#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"
#include "tools/bddsat/printer.hpp"

namespace bddstream::tools {

/// Prints the assignments at which a number stream, plus any costs, is least or greatest, or with
/// --best those from there on. Returns
/// why the stream is partial, if it is.
StopReason print_extreme(Invocation& call, Reader& reader, const Objective& objective,
                         std::optional<Level> vars, const std::map<Level, bool>& given,
                         SolutionPrinter& printer);

}  // namespace bddstream::tools
