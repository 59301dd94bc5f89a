#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "bddstream/detail/hash.hpp"
#include "tape.hpp"
#include "tuning.hpp"

namespace bddstream::sweep {

/// Keys are arrays of two or three edges.
template <class Word, std::size_t N>
[[gnu::always_inline]] inline std::uint64_t hash_of(const std::array<Word, N>& key) {
  static_assert(N == 2 || N == 3);
  const std::uint64_t third = N == 3 ? key.back() : 0;
  if constexpr (sizeof(Word) == 8) return detail::hash_words(key[0], key[1], third);
  return detail::hash_words(std::uint64_t{key[1]} << 32 | key[0], third);
}

/// The lane of a key, given a word that equal keys share. Words that are near each other mostly
/// have the same lane, so nodes that were made together stay together, and are next read in
/// sequence.
[[gnu::always_inline]] inline std::uint32_t lane_of(std::uint32_t word) {
  constexpr std::uint32_t kGoldenRatio = 0x9E3779B9;
  return word * kGoldenRatio >> 31;
}

template <class Word>
[[gnu::always_inline]] inline std::uint32_t run_of(Word edge) {
  return edge >> (tuning::kRunBits + 1);
}

/// Numbers distinct keys from 0, in the order in which they first come. It lives in a work area:
/// first the keys, and then a hash table of their numbers.
template <class Key>
class KeyTable {
 public:
  static constexpr std::size_t kBytesForAKey =
      sizeof(Key) + tuning::kSlotsForAKey * sizeof(std::uint32_t);

  KeyTable(Pages& area, std::size_t expected_keys) : area_(area) { resize(expected_keys); }

  /// Pushes the number of each key, of up to a batch.
  void number(std::span<const Key> keys, Tape<std::uint32_t>& numbers) {
    std::array<std::uint32_t, tuning::kBatch> found;
    for (std::size_t done = 0; done < keys.size();) {
      if (size_ == capacity_) resize(2 * capacity_);
      const std::size_t count = std::min<std::size_t>(keys.size() - done, capacity_ - size_);
      find_or_add(keys.subspan(done, count), &found[done]);
      done += count;
    }
    numbers.append(std::span(found).first(keys.size()));
  }

  [[nodiscard]] std::span<const Key> keys() const { return {keys_ + 1, size_}; }

 private:
  /// Whether a key is new cannot be predicted, so nothing branches on it: each key is first put in
  /// the next free place, to which an empty slot is taken to point. Slots count from 1.
  void find_or_add(std::span<const Key> keys, std::uint32_t* numbers) {
    constexpr std::size_t kAhead = tuning::kPrefetchDistance;
    Key* const known = keys_;
    std::uint32_t* const slots = slots_;
    const std::uint64_t slot_count = slot_count_;
    std::array<std::uint32_t, tuning::kBatch + kAhead> homes;
    for (std::size_t at = 0; at < keys.size(); ++at) {
      homes[at] = (hash_of(keys[at]) >> 32) * slot_count >> 32;
    }
    std::fill_n(&homes[keys.size()], kAhead, 0);
    for (std::size_t at = 0; at < kAhead; ++at) __builtin_prefetch(&slots[homes[at]]);

    std::uint32_t next = size_ + 1;
    for (std::size_t at = 0; at < keys.size(); ++at) {
      __builtin_prefetch(&slots[homes[at + kAhead]]);
      __builtin_prefetch(&known[slots[homes[at + kAhead / 2]]]);
      const Key key = known[next] = keys[at];
      const auto number_in = [&](std::uint32_t slot) {
        return slots[slot] | (next & -static_cast<std::uint32_t>(slots[slot] == 0));
      };
      std::uint32_t slot = homes[at];
      while (!same(known[number_in(slot)], key)) slot = slot + 1 == slot_count ? 0 : slot + 1;
      const std::uint32_t number = slots[slot] = number_in(slot);
      next += number == next ? 1 : 0;
      numbers[at] = number - 1;
    }
    size_ = next - 1;
  }

  static bool same(const Key& a, const Key& b) { return __builtin_memcmp(&a, &b, sizeof a) == 0; }

  /// Growing is for a part of a level that got far more than its share, and next to never happens.
  void resize(std::size_t capacity) {
    capacity_ = std::max<std::size_t>(capacity, 1);
    slot_count_ = capacity_ * tuning::kSlotsForAKey;
    keys_ = reinterpret_cast<Key*>(area_of<char>(area_, (capacity_ + 1) * kBytesForAKey).data());
    slots_ = reinterpret_cast<std::uint32_t*>(keys_ + capacity_ + 1);
    std::fill_n(slots_, slot_count_, 0);
    std::uint32_t unused = 0;
    for (const Key key : std::span(keys_ + 1, std::exchange(size_, 0))) {
      find_or_add({&key, 1}, &unused);
    }
  }

  Pages& area_;
  Key* keys_ = nullptr;
  std::uint32_t* slots_ = nullptr;
  std::size_t capacity_ = 0;
  std::size_t slot_count_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace bddstream::sweep
