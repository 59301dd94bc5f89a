#pragma once

#include <cstddef>
#include <string_view>

#include "bddstream/logic.hpp"

namespace bddstream::tools {

/// The operation with this name, over so many operands. Throws UsageError.
Logic named_operation(std::string_view name, std::size_t operands);

/// A formula in which a, b, ... and x1, x2, ... are the operands. Throws Error.
Logic formula_operation(std::string_view text, std::size_t operands);

}  // namespace bddstream::tools
