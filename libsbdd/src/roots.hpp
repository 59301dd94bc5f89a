#pragma once

#include <cstdint>
#include <vector>

#include "engine.hpp"

namespace bddstream::sbdd {

/// The functions that users hold, each once and with a reference count. A Bdd is a place in this
/// table, so nodes are free to move. Places 0 and 1 are the constants, for ever.
class Roots {
 public:
  using Id = std::uint32_t;

  Roots();

  /// The place of `edge`, which the caller must retain().
  Id find_or_add(Edge edge);
  [[nodiscard]] Edge edge(Id id) const { return entries_[id].edge; }

  void retain(Id id) noexcept { ++entries_[id].references; }
  /// True if that was the last reference.
  bool release(Id id) noexcept;

  /// `visit` may change the edges, as long as they stay distinct.
  void for_each(const std::function<void(Edge&)>& visit);

 private:
  static constexpr Id kEnd = 0;  // The constants are on no list.

  struct Entry {
    Edge edge;
    std::uint32_t references;
    Id next;  // In its bucket, or on the free list.
  };

  Id& bucket(Edge edge);
  void relink();

  std::vector<Entry> entries_;
  std::vector<Id> buckets_;
  Id free_ = kEnd;
};

}  // namespace bddstream::sbdd
