#pragma once

#include <vector>

#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Puts each operand's variables on the levels that they have in the operands before it, and its
/// other variables below those. One that agrees already stays as it is. Any other is read to its
/// end, and replaced by a reordered copy in a temporary file.
void align(Invocation& call, std::vector<Reader>& operands);

}  // namespace bddstream::tools
