#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "bddstream/detail/hash.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {

/// What has been worked out from each of the lists that operations were given lately. A model
/// checker passes the same few sets of variables and renamings over and over.
template <class Item, class Value>
class RecentLists {
 public:
  /// Calls `make` unless the list is known. The result is valid until the next call.
  template <class Make>
  const Value& find_or_make(std::span<const Item> list, const Make& make) {
    if (entries_.empty()) entries_.resize(tuning::kRecentLists);
    Entry& entry = entries_[slot_of(list)];
    if (!entry.is_known || !std::ranges::equal(entry.list, list)) {
      entry.is_known = false;
      entry.value = make();
      entry.list.assign(list.begin(), list.end());
      entry.is_known = true;
    }
    return entry.value;
  }

  void clear() { entries_.clear(); }

 private:
  struct Entry {
    std::vector<Item> list;
    Value value{};
    bool is_known = false;
  };

  /// Long lists share one slot, which bounds the memory.
  static std::size_t slot_of(std::span<const Item> list) {
    if (list.size() > tuning::kLongList) return 0;
    std::uint32_t sum = 0;
    for (std::uint32_t at = 0; at < list.size(); ++at) {
      sum += static_cast<std::uint32_t>(list[at]) * (2 * at + 1);
    }
    return (detail::hash_words(sum, list.size()) >> 32) % tuning::kRecentLists;
  }

  std::vector<Entry> entries_;
};

}  // namespace bddstream::sbdd
