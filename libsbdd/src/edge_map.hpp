#pragma once

#include <utility>
#include <vector>

#include "bddstream/detail/hash.hpp"
#include "engine.hpp"

namespace bddstream::sbdd {

/// What a walk has learned about each function that it met. The constant false is never a key.
template <class Value>
class EdgeMap {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Valid until the next key is added.
  [[nodiscard]] Value* find(Edge key) {
    Entry& entry = slot(key);
    return entry.key == key ? &entry.value : nullptr;
  }

  /// Adds the key if it is new, with a zero value.
  Value& operator[](Edge key) {
    if (4 * (size_ + 1) > 3 * entries_.size()) {
      for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
        if (entry.key != kFalse) slot(entry.key) = entry;
      }
    }
    Entry& entry = slot(key);
    if (std::exchange(entry.key, key) != key) ++size_;
    return entry.value;
  }
  void add(Edge key, Value value) { (*this)[key] = value; }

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
