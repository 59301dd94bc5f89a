#pragma once

#include <cassert>
#include <cstdint>

#include "words.hpp"

namespace bddstream::detail {

/// Packs fields into bytes, lowest bit first. Up to seven bits wait between calls.
class BitPacker {
 public:
  static constexpr unsigned kWidestField = 56;

  /// Stores a whole word at `out`, and returns the end of the bytes that are complete.
  [[gnu::always_inline]] char* put(std::uint64_t bits, unsigned count, char* out) {
    assert(count <= kWidestField && bits >> count == 0);
    waiting_ |= bits << waiting_count_;
    waiting_count_ += count;
    store_word(out, waiting_);
    out += waiting_count_ / 8;
    waiting_ >>= waiting_count_ & ~7U;
    waiting_count_ %= 8;
    return out;
  }

  char* fill_byte(char* out) { return put(0, -waiting_count_ % 8, out); }

 private:
  std::uint64_t waiting_ = 0;
  unsigned waiting_count_ = 0;
};

}  // namespace bddstream::detail
