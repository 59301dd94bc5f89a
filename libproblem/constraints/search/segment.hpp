#pragma once

#include <cstdint>

#include "bddstream/detail/hash.hpp"
#include "bddstream/handle.hpp"
#include "libproblem/constraints/search/path.hpp"

namespace bddstream::solve {

/// A few steps of a path, all of whose side branches are false, and what lies below them.
struct Segment {
  /// A segment starts at a multiple of this, and so lies in one word of a path.
  static constexpr Var kLength = 16;
  static constexpr Var start_before(Var end) { return (end - 1) / kLength * kLength; }

  Segment() = default;
  Segment(PathView path, Var end, Handle result) : below(result) {
    const Var start = start_before(end);
    const Word values = path.words[start / 64] >> start % 64 & ((Word{1} << (end - start)) - 1);
    steps = Word{end} << 32 | values;
  }
  bool operator==(const Segment&) const = default;

  [[nodiscard]] std::uint64_t hash() const { return detail::hash_words(steps, below.bits()) >> 32; }

  Word steps = 0;  ///< Where they end, which is never 0, and their values.
  Handle below;
};

}  // namespace bddstream::solve
