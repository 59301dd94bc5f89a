#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "bddstream/detail/hash.hpp"
#include "libsweep/engine/concepts.hpp"
#include "libsweep/tuning.hpp"

// The engine sees a key as bytes. A width that is known only at run time is a multiple of eight.
namespace bddstream::sweep {

/// Word `at` of a key, with zeros past its end.
template <Width W>
[[gnu::always_inline]] inline std::uint64_t word_of(const char* key, std::size_t at, W width) {
  std::uint64_t word = 0;
  if (8 * at + 8 <= width) {
    std::memcpy(&word, key + 8 * at, 8);
  } else if (std::uint32_t half = 0; 8 * at < width) {
    std::memcpy(&half, key + 8 * at, 4);
    word = half;
  }
  return word;
}

template <Width W>
[[gnu::always_inline]] inline std::uint64_t hash_key(const char* key, W width,
                                                     std::uint32_t seed = 0) {
  std::uint64_t hash = detail::hash_words(word_of(key, 0, width) ^ seed, word_of(key, 1, width),
                                          word_of(key, 2, width));
  for (std::size_t at = 3; 8 * at < width; at += 2) {
    hash = detail::hash_words(hash, word_of(key, at, width), word_of(key, at + 1, width));
  }
  return hash;
}

/// Short keys are hashed in words of 32 bits, which vectors can multiply. Use the high bits.
template <Width W>
[[gnu::always_inline]] inline std::uint32_t short_hash_key(const char* key, W width,
                                                           std::uint32_t seed) {
  if (std::is_integral_v<W> || width > 12) return hash_key(key, width, seed) >> 32;
  std::uint32_t hash = seed;
  for (std::size_t at = 0; at < width; at += 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, key + at, 4);
    hash = (hash ^ hash >> 15 ^ word) * 0x9E3779B1;
  }
  return (hash ^ hash >> 15) * 0x85EBCA6B;
}

template <Width W>
[[gnu::always_inline]] inline bool same_key(const char* a, const char* b, W width) {
  std::uint64_t difference = 0;
  for (std::size_t at = 0; 8 * at < width; ++at) {
    difference |= word_of(a, at, width) ^ word_of(b, at, width);
  }
  return difference == 0;
}

/// A loop, since a call of memcpy costs more than copying a few words.
template <Width W>
[[gnu::always_inline]] inline void copy_key(const char* from, char* to, W width) {
  if constexpr (std::is_integral_v<W>) {
    for (std::size_t at = 0; at < width; at += 8) std::memcpy(to + at, from + at, 8);
  } else {
    std::memcpy(to, from, width);
  }
}

/// How many items of this size are taken at a time.
constexpr std::size_t batch_of(std::size_t item_bytes) {
  return std::clamp<std::size_t>(tuning::kBatchBytes / item_bytes, 1, tuning::kBatch);
}

/// Nodes that were made together have the same run, and so go to the same partition, which then
/// reads them in sequence.
template <class Word>
[[gnu::always_inline]] inline std::uint32_t run_of(Word target) {
  return target >> (tuning::kRunBits + 1);
}

/// The requests of a level are dealt to partitions by their keys, and each partition of each level
/// has a request queue. Partitions decide the IDs of nodes, and nothing that a user can see.
class Partitioning {
 public:
  explicit Partitioning(unsigned count) : count_(count), bits_(std::bit_width(count - 1)) {}

  [[nodiscard]] unsigned count() const { return count_; }

  /// The partition for a word that equal keys share. Word 0 goes to partition 0.
  [[nodiscard, gnu::always_inline]] std::uint32_t of(std::uint32_t word) const {
    constexpr std::uint32_t kGoldenRatio = 0x9E3779B9;
    return (word * kGoldenRatio >> 16) * count_ >> 16;
  }

  [[nodiscard]] std::uint32_t queue(LevelIndex level, unsigned partition) const {
    return level << bits_ | partition;
  }
  [[nodiscard]] LevelIndex level_of(Arc arc) const { return arc.queue() >> bits_; }

  [[nodiscard]] Arc arc(LevelIndex level, std::uint32_t word, bool flag) const {
    return {queue(level, level == 0 ? 0 : of(word)) << 1 | (flag ? 1 : 0)};
  }

 private:
  std::uint32_t count_;
  std::uint32_t bits_;
};

}  // namespace bddstream::sweep
