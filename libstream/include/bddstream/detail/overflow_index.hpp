#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>

#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// A hash set of IDs whose keys are kept elsewhere. A bucket is half a cache line with a one-byte
/// tag for each ID, so a search that fails almost never looks at a key. Each bucket counts the
/// entries that had to pass it by, which lets entries be erased with no tombstones and no moves.
class OverflowIndex {
 public:
  static constexpr std::size_t kBytesPerEntry = 7;

  /// Empties the index and makes room for `entries`.
  void reset(std::size_t entries) {
    bucket_count_ = entries * kBytesPerEntry / sizeof(Bucket) + 2;
    buckets_.reset(bucket_count_);
    capacity_ = entries;
    size_ = 0;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool full() const { return size_ == capacity_; }

  /// The ID with this hash that `matches`, or 0.
  template <class Predicate>
  [[nodiscard]] std::uint32_t find(std::uint64_t hash, Predicate matches) const {
    std::size_t at = home(hash);
    for (std::size_t left = bucket_count_; left > 0; --left, at = after(at)) {
      const Bucket& bucket = buckets_[at];
      for (auto places = bucket.places_of(tag(hash)); places != 0; places &= places - 1) {
        if (const std::uint32_t id = bucket.ids[first(places)]; matches(id)) return id;
      }
      if (bucket.passed == 0) break;
    }
    return 0;
  }

  void insert(std::uint64_t hash, std::uint32_t id) {
    assert(!full());
    ++size_;
    for (std::size_t at = home(hash);; at = after(at)) {
      Bucket& bucket = buckets_[at];
      if (const auto places = bucket.places_of(0); places != 0) {
        bucket.tags[first(places)] = tag(hash);
        bucket.ids[first(places)] = id;
        return;
      }
      if (bucket.passed != kManyPassed) ++bucket.passed;
    }
  }

  /// The ID is in the index.
  void erase(std::uint64_t hash, std::uint32_t id) {
    --size_;
    for (std::size_t at = home(hash);; at = after(at)) {
      Bucket& bucket = buckets_[at];
      for (auto places = bucket.places_of(tag(hash)); places != 0; places &= places - 1) {
        if (bucket.ids[first(places)] != id) continue;
        bucket.tags[first(places)] = 0;
        return;
      }
      assert(bucket.passed != 0);
      if (bucket.passed != kManyPassed) --bucket.passed;
    }
  }

  [[gnu::always_inline]] void prefetch(std::uint64_t hash) const {
    __builtin_prefetch(&buckets_[home(hash)]);
  }

 private:
  static_assert(std::endian::native == std::endian::little);
  static constexpr std::uint16_t kManyPassed = UINT16_MAX;

  struct Bucket {
    std::array<std::uint8_t, 6> tags;  ///< 0 in a free place.
    std::uint16_t passed;
    std::array<std::uint32_t, 6> ids;

    /// The top bit of each byte whose tag is `wanted`.
    [[nodiscard]] std::uint64_t places_of(std::uint8_t wanted) const {
      constexpr std::uint64_t kOnes = 0x010101010101;
      constexpr std::uint64_t kLowBits = kOnes * 0x7f;
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, this, sizeof bytes);
      bytes ^= kOnes * wanted;
      return ~(((bytes & kLowBits) + kLowBits) | bytes) & kOnes * 0x80;
    }
  };

  static int first(std::uint64_t places) { return std::countr_zero(places) / 8; }
  static std::uint8_t tag(std::uint64_t hash) { return (hash >> 24) | 0x80; }
  [[nodiscard]] std::size_t home(std::uint64_t hash) const {
    return (hash >> 32) * bucket_count_ >> 32;
  }
  [[nodiscard]] std::size_t after(std::size_t at) const {
    return at + 1 == bucket_count_ ? 0 : at + 1;
  }

  PageArray<Bucket> buckets_;
  std::size_t bucket_count_ = 0;
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
};

}  // namespace bddstream::detail
