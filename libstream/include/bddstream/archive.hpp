#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream {

/// Any number of nodes with random access, in bounded memory. Nodes are only ever appended,
/// children first, and are not made unique. What does not fit the cache goes to an unlinked
/// temporary file, at 16 bytes a node. Reader::keep_in fills one from a stream.
class Archive {
 public:
  /// The cache takes memory as it is used, up to `cache_bytes`.
  explicit Archive(std::size_t cache_bytes) : nodes_(cache_bytes) {}

  /// The function "if x(level) then high else low", or `low` itself if the two edges are equal.
  Edge add(Level level, Edge low, Edge high) {
    if (low == high) return low;
    nodes_.set(size_ + 1, {low.regular(), high ^ low.sign()});
    return Edge::stored(level, ++size_) ^ low.sign();
  }

  /// `f` is a node of this archive, not a constant.
  Cofactors cofactors(Edge f) {
    assert(f.index() >= 1 && f.index() <= size_);
    const Cofactors regular = nodes_.get(f.index());
    return {regular.low ^ f.sign(), regular.high ^ f.sign()};
  }

  /// Indices run from 1 to size(), and a node's is greater than its children's.
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  SpillArray<Cofactors> nodes_;
  std::uint64_t size_ = 0;
};

}  // namespace bddstream
