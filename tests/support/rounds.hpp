#pragma once

namespace bddstream {

/// How many rounds of a random test to run. A sanitizer makes each ten times as long, and finds in
/// the first few what it will find.
template <class Count>
constexpr Count rounds(Count all) {
#ifdef BDDSTREAM_SANITIZED
  return all / 4;
#else
  return all;
#endif
}

}  // namespace bddstream
