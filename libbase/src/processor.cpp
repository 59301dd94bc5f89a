#include "bddstream/detail/processor.hpp"

#include <cstdlib>

namespace bddstream::detail {

bool may_use_vectors() {
#ifdef BDDSTREAM_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
         std::getenv("BDDSTREAM_PORTABLE") == nullptr;
#else
  return false;
#endif
}

}  // namespace bddstream::detail
