#pragma once

#if defined(__x86_64__)
/// Marks a function that may be called only if may_use_vectors().
#define BDDSTREAM_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#endif

namespace bddstream::detail {

/// Whether the processor has AVX2 and BMI2. BDDSTREAM_PORTABLE in the environment says no.
bool may_use_vectors();

}  // namespace bddstream::detail
