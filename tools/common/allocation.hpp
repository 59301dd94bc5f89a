#pragma once

#include <cstddef>
#include <string>

namespace bddstream::tools {

/// What a command holds beside what it allocates: code, libraries and the first stack pages.
inline constexpr std::size_t kProgramMemory = std::size_t{5} << 20;

/// Makes the budget a cap on the resident memory of the whole process.
void cap_memory(std::size_t bytes);

/// Sets the default budget, or `wanted` bytes if that is more, and charges the heap to it.
void use_default_budget(std::size_t wanted);

/// GMP cannot recover from a failed allocation: an exception would leave a number pointing at freed
/// limbs. So such a failure prints `last_words` and ends the process with status 2.
void charge_gmp_to_budget(std::string last_words);

}  // namespace bddstream::tools
