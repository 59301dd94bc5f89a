#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "../tuning.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// A lossy map from the keys of some operands to the handle of their result. It starts small, so
/// that a short job touches few pages, and grows on request. `Width` may be
/// std::dynamic_extent.
///
/// Keys that are all zero stand for operands that are all false, which are never looked up; so
/// zeroed memory is an empty cache.
template <std::size_t Width>
class OperationCache {
 public:
  using Keys = std::span<const std::uint32_t, Width>;

  OperationCache(std::size_t width, std::size_t most_bytes)
      : width_(width), most_entries_(std::max<std::size_t>(most_bytes / entry_bytes(), 1)) {
    resize(std::min(tuning::kFirstCacheEntries(), most_entries_));
  }

  /// Handle::temporary() if there is none.
  [[nodiscard, gnu::always_inline]] Handle find(Keys keys) const {
    const std::uint32_t* const entry = &words_[start_of(keys)];
    if (std::memcmp(entry + kHandleWords, keys.data(), keys.size_bytes()) != 0) {
      return Handle::temporary();
    }
    return std::bit_cast<Handle>(std::array{entry[0], entry[1]});
  }

  [[gnu::always_inline]] void prefetch(Keys keys) const {
    __builtin_prefetch(&words_[start_of(keys)]);
  }

  void insert(Keys keys, Handle result) {
    ++insertions_;
    std::uint32_t* const entry = &words_[start_of(keys)];
    std::memcpy(entry, &result, sizeof result);
    std::memcpy(entry + kHandleWords, keys.data(), keys.size_bytes());
  }

  /// True once for each time that the cache could have been filled twice.
  bool has_turned_over() {
    if (insertions_ < 2 * entries_) return false;
    insertions_ = 0;
    return true;
  }

  /// The old entries are dropped: they are a small part of what the larger cache will come to hold.
  void grow() {
    const std::size_t affordable = entries_ + share::kLargeStep.count(entry_bytes());
    // Whole steps, so that a few bytes more or less of the budget seldom change the size.
    std::size_t entries = std::min(4 * entries_, most_entries_);
    while (entries > affordable) entries /= 2;
    if (entries > entries_ + entries_ / 4) resize(entries);
  }

  void clear() { resize(entries_); }
  [[nodiscard]] std::size_t bytes() const { return words_.bytes(); }

 private:
  static constexpr std::size_t kHandleWords = sizeof(Handle) / sizeof(std::uint32_t);

  [[nodiscard]] std::size_t entry_words() const {
    return kHandleWords + (Width == std::dynamic_extent ? width_ : Width);
  }
  [[nodiscard]] std::size_t entry_bytes() const { return entry_words() * sizeof(std::uint32_t); }

  [[nodiscard]] std::size_t start_of(Keys keys) const {
    std::uint64_t hash = 0;
    for (std::size_t at = 0; at < keys.size(); at += 3) {
      const auto key = [&](std::size_t next) {
        return at + next < keys.size() ? keys[at + next] : 0;
      };
      hash = hash_words(hash ^ key(0), key(1), key(2));
    }
    return ((hash >> 32) * entries_ >> 32) * entry_words();
  }

  void resize(std::size_t entries) {
    words_.reset(entries * entry_words());
    entries_ = entries;
  }

  PageArray<std::uint32_t> words_;
  std::size_t width_;
  std::size_t most_entries_;
  std::size_t entries_ = 0;
  std::uint64_t insertions_ = 0;
};

}  // namespace bddstream::detail
