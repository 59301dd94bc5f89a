#pragma once

#include <vector>

#include "bddstream/detail/hash.hpp"
#include "engine.hpp"

namespace bddstream::sbdd {

/// What a walk has learned about each function that it met. The constant false is never a key.
template <class Value>
class EdgeMap {
 public:
  /// Valid until the next add().
  [[nodiscard]] Value* find(Edge key) {
    Entry& entry = slot(key);
    return entry.key == key ? &entry.value : nullptr;
  }

  /// `key` must be new.
  void add(Edge key, Value value) {
    if (4 * ++size_ > 3 * entries_.size()) {
      for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
        if (entry.key != kFalse) slot(entry.key) = entry;
      }
    }
    slot(key) = {key, value};
  }

 private:
  struct Entry {
    Edge key = kFalse;
    Value value{};
  };

  Entry& slot(Edge key) {
    // Nodes that were made together are walked together, so they stay near each other here.
    for (std::size_t at = (detail::hash_words(key >> 4, 0) >> 32) + (key >> 1 & 7);; ++at) {
      Entry& entry = entries_[at & (entries_.size() - 1)];
      if (entry.key == key || entry.key == kFalse) return entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(16);
  std::size_t size_ = 0;
};

}  // namespace bddstream::sbdd
