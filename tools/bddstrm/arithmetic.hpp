#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Whether the operation is one on numbers. Throws UsageError if so, and it cannot take so many
/// operands.
bool is_arithmetic(std::string_view operation, std::size_t operands);

bool is_comparison(std::string_view operation);

/// Such an operation, or `copy`, on streams whose variables have been matched.
int run_arithmetic(Invocation& call, std::string_view operation, std::vector<Reader> operands);

}  // namespace bddstream::tools
