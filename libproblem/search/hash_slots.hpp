#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "bddstream/page_array.hpp"

namespace bddstream::search {

/// The storage of a lossy cache: one slot for each value of a hash's low bits, all zero at first.
/// The cache compares keys, and decides when to grow.
template <class Slot>
class HashSlots {
 public:
  /// `size` is a power of two.
  explicit HashSlots(std::size_t size) : size_(size), slots_(size) {}

  Slot& operator[](std::uint64_t hash) { return slots_[hash & (size_ - 1)]; }
  const Slot& operator[](std::uint64_t hash) const { return slots_[hash & (size_ - 1)]; }

  /// Doubles, with no rehashing: each slot is copied to both places that its hash may now select.
  /// The wrong copy never matches.
  void grow() {
    slots_.grow(2 * size_);
    std::copy_n(slots_.data(), size_, slots_.data() + size_);
    size_ *= 2;
  }

  void clear() { std::fill_n(slots_.data(), size_, Slot{}); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return slots_.bytes(); }

 private:
  std::size_t size_;
  PageArray<Slot> slots_;
};

}  // namespace bddstream::search
