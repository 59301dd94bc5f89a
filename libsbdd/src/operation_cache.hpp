#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/page_array.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {

enum class Operation : unsigned {
  ite,
  exclusive_or,
  restrict,
  and_exists,
  compose,
  substitute,
  simplify
};

/// Recent results, one to a slot. The operation is not stored: it is XORed into the slot number,
/// so the same operands under two operations never meet.
template <class Word>
class OperationCache {
 public:
  struct Key {
    Word f;  ///< Never 0, which marks an empty slot.
    Word g;
    Word h;
    std::uint32_t hash;
  };

  /// The index of f is added to a hash of all the rest, attribute bits included. So a walk along
  /// neighbouring nodes of f uses neighbouring slots, and other keys collide only by chance.
  static Key key(Operation operation, Word f, Word g, Word h) {
    const std::uint64_t attributes = (f & 1) | (std::uint64_t{f} >> 32 << 1);
    const auto hash =
        static_cast<std::uint32_t>((detail::hash_words(g, h, attributes) >> 32) + (f >> 1));
    return {f, g, h, hash ^ static_cast<unsigned>(operation)};
  }

  [[nodiscard]] const Word* find(const Key& key) const {
    const Entry& entry = entries_[key.hash & mask_];
    const bool same = ((entry.f ^ key.f) | (entry.g ^ key.g) | (entry.h ^ key.h)) == 0;
    return same ? &entry.result : nullptr;
  }

  Word store(const Key& key, Word result) {
    assert(size_ != 0 && key.f != 0);
    entries_[key.hash & mask_] = {key.f, key.g, key.h, result};
    return result;
  }

  void prefetch(const Key& key) const { __builtin_prefetch(&entries_[key.hash & mask_]); }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Must come between clear() or release() and the next use.
  void begin() {
    if (size_ != 0) return;
    const std::size_t size = tuning::kSmallestTable;
    entries_.grow(size);
    std::fill_n(entries_.data(), size, Entry{});
    resize(size);
  }

  /// Doubles, if that leaves most of the free memory to the nodes. Each entry is then in both of
  /// the slots that its hash may select.
  void grow() {
    const std::size_t affordable = entries_.capacity() + share::kExtra.count(sizeof(Entry));
    if (2 * size_ > std::min(affordable, kLargest)) return;
    entries_.grow(2 * size_);
    std::copy_n(entries_.data(), size_, entries_.data() + size_);
    resize(2 * size_);
  }

  /// Starts again from the smallest size, so that the cost of clearing follows the work done since.
  void clear() { size_ = 0; }

  void release() {
    entries_.reset();
    clear();
  }

 private:
  static constexpr std::size_t kLargest = std::size_t{1} << 30;

  struct Entry {
    Word f;
    Word g;
    Word h;
    Word result;
  };

  void resize(std::size_t size) {
    size_ = size;
    mask_ = size - 1;
  }

  PageArray<Entry> entries_;
  std::size_t size_ = 0;
  std::size_t mask_ = 0;
};

}  // namespace bddstream::sbdd
