#pragma once

#include "bddstream/detail/processor.hpp"

namespace bddstream::sweep {

#ifdef BDDSTREAM_AVX2
template <class Work>
[[gnu::flatten]] BDDSTREAM_AVX2 void run_with_avx2(const Work& work) {
  work();
}
#endif

/// Runs plain loops over a batch, which the compiler turns into the widest vector code that the
/// processor has.
template <class Work>
void with_vectors(const Work& work) {
#ifdef BDDSTREAM_AVX2
  static const bool kHasAvx2 = detail::may_use_vectors();
  if (kHasAvx2) return run_with_avx2(work);
#endif
  work();
}

}  // namespace bddstream::sweep
