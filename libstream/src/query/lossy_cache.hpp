#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "../tuning.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// Scales a hash to a table of any size.
constexpr std::size_t place_of(std::uint64_t hash, std::size_t size) {
  return static_cast<unsigned __int128>(hash) * size >> 64;
}

/// A direct-mapped cache that starts small and grows with its use. An Entry has hash(), and its
/// zero bits must be harmless as a hit.
template <class Entry>
class LossyCache {
 public:
  explicit LossyCache(std::size_t memory)
      : most_(std::max<std::size_t>(memory / sizeof(Entry), 1)) {
    clear();
  }

  /// The one entry that can have this hash.
  [[nodiscard]] const Entry& at(std::uint64_t hash) const { return entries_[place(hash)]; }

  void insert(const Entry& entry) {
    if (++insertions_ > size_ / 2 && size_ < most_) [[unlikely]]
      grow();
    entries_[place(entry.hash())] = entry;
  }

  void clear() {
    size_ = std::min(most_, tuning::kFirstCacheEntries);
    insertions_ = 0;
    entries_.reset(size_);
  }

 private:
  [[nodiscard]] std::size_t place(std::uint64_t hash) const { return place_of(hash, size_); }

  /// Places only move up, so going down the array rehashes it in place.
  void grow() {
    const std::size_t old_size = size_;
    const std::size_t new_size = std::min(most_, 2 * size_);
    entries_.grow(new_size);
    size_ = new_size;
    for (std::size_t i = old_size; i-- > 0;) entries_[place(entries_[i].hash())] = entries_[i];
  }

  PageArray<Entry> entries_;
  std::size_t most_;
  std::size_t size_ = 0;
  std::size_t insertions_ = 0;
};

}  // namespace bddstream::detail
