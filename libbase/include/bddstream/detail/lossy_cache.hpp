#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// A direct-mapped cache that starts small, and doubles with its use while memory is ample. The low
/// bits of a hash pick the slot. An Entry's zero bits must be harmless as a hit.
template <class Entry>
class LossyCache {
 public:
  explicit LossyCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  /// The one entry that can have this hash.
  [[nodiscard]] const Entry& at(std::uint64_t hash) const { return entries_[hash & (size_ - 1)]; }

  void insert(std::uint64_t hash, const Entry& entry) {
    if (++insertions_ > size_ / 2) [[unlikely]]
      grow();
    entries_[hash & (size_ - 1)] = entry;
  }

  /// Also gives the memory back.
  void clear() {
    size_ = kFirstSize;
    insertions_ = 0;
    entries_.shrink(size_);
    std::fill_n(entries_.data(), size_, Entry{});
  }

 private:
  static constexpr Threshold<std::size_t> kFirstSize{1024, 2};

  /// Each entry is then in both of the slots that its hash may select.
  void grow() {
    insertions_ = 0;
    if (size_ * sizeof(Entry) > std::min(most_bytes_ / 2, share::kExtra.bytes())) return;
    entries_.grow(2 * size_);
    std::copy_n(entries_.data(), size_, entries_.data() + size_);
    insertions_ = size_ / 2;
    size_ *= 2;
  }

  std::size_t most_bytes_;
  std::size_t size_ = kFirstSize;
  std::size_t insertions_ = 0;
  PageArray<Entry> entries_{size_};
};

}  // namespace bddstream::detail
