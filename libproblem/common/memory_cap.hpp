#pragma once

#include <cstdint>

namespace bddstream::common {

/// Half of the memory of the machine, or of the container if that is less.
std::uint64_t default_memory_cap();

}  // namespace bddstream::common
