#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/page_array.hpp"
#include "engine.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {

/// Nodes in the order in which they were made, each stored once. An edge is a `Word` whose low 32
/// bits hold an index above `kFlagBits` attribute bits. Indices below `kFirst` stand for leaves.
///
/// Most nodes have one parent (Pastva and Henzinger, FMCAD 2023), so a node is looked for first in
/// a slot of its younger child, which the caller has usually just touched. Only a child's further
/// parents go into the hash table.
template <class Word, unsigned kFlagBits, Index kFirst>
class UniqueTable {
 public:
  struct Node {
    Word low;
    Word high;
    Level level;
    Index first_parent;
  };

  UniqueTable() {
    grow_nodes();
    for (Index leaf = 0; leaf < kFirst; ++leaf) nodes_[leaf].level = kConstantLevel;
  }

  static Index index_of(Word edge) { return static_cast<Index>(edge) >> kFlagBits; }
  const Node& operator[](Index index) const { return nodes_[index]; }
  [[nodiscard]] Index end() const { return end_; }
  [[nodiscard]] std::size_t size() const { return end_ - kFirst; }

  /// Must come between a collection or release and the next find_or_add().
  void begin(std::size_t ceiling) {
    ceiling_ = kFirst + std::min<std::size_t>(ceiling, kMostIndices - kFirst);
    if (buckets_stale_) rehash();
    update_room();
  }

  [[gnu::always_inline]] Index find_or_add(Level level, Word low, Word high) {
    const Index younger = index_of_younger(low, high);
    assert(!buckets_stale_ && younger < end_);
    if (younger + 1 != end_)
      __builtin_prefetch(&buckets_[home(detail::hash_words(low, high, level))]);
    const Index first = nodes_[younger].first_parent;
    if (first == 0) {
      if (end_ >= room_) [[unlikely]]
        make_room();
      nodes_[younger].first_parent = end_;
      return append(level, low, high);
    }
    return holds(first, level, low, high) ? first : find_or_add_hashed(level, low, high);
  }

  /// Marks, then slides the survivors down. Since children come before parents, each phase is one
  /// sweep; and since the survivors keep their order, the graph keeps its locality.
  void collect(const RootWalk& roots, Index keep_from) {
    std::fill_n(marks_.data(), end_ / 64 + 1, Marks{});
    for (Index kept = keep_from; kept < end_; ++kept) mark(kept);
    roots([this](Edge& root) { mark(index_of(static_cast<Word>(root))); });
    mark_descendants();
    if (rank_marks() == end_) return;
    roots([this](Edge& root) { root = forward(static_cast<Word>(root)); });
    compact();
    link_first_parents();
  }

  void release_tables() {
    buckets_.reset();
    buckets_stale_ = true;
    nodes_.shrink(end_);
    marks_.shrink(end_ / 64 + 1);
  }

 private:
  static constexpr std::size_t kMostIndices =
      std::min<std::size_t>(std::size_t{1} << (32 - kFlagBits), UINT32_MAX);
  static_assert(kMostIndices >= std::size_t{1} << 30);
  static constexpr Index kBatch = 128;

  /// One bit for each of 64 nodes, and how many bits are set before them.
  struct Marks {
    std::uint64_t bits;
    Index before;
  };

  static Index index_of_younger(Word low, Word high) {
    return std::max(index_of(low), index_of(high));
  }

  [[nodiscard]] Index younger_child(Index index) const {
    return index_of_younger(nodes_[index].low, nodes_[index].high);
  }

  [[nodiscard]] bool holds(Index index, Level level, Word low, Word high) const {
    const Node& node = nodes_[index];
    return ((node.low ^ low) | (node.high ^ high) | (node.level ^ level)) == 0;
  }

  Index append(Level level, Word low, Word high) {
    nodes_[end_] = {low, high, level, 0};
    return end_++;
  }

  // A bucket holds an index, and in the bits that no index needs a tag from the hash, which spares
  // most probes a look at the node.
  [[nodiscard]] std::size_t home(std::uint64_t hash) const { return hash >> bucket_shift_; }
  [[nodiscard]] Index tag(std::uint64_t hash) const { return (hash >> 4) & ~index_mask_; }

  Index find_or_add_hashed(Level level, Word low, Word high) {
    const std::uint64_t hash = detail::hash_words(low, high, level);
    std::size_t at = home(hash);
    for (; buckets_[at] != 0; at = (at + 1) & bucket_mask_) {
      const Index index = buckets_[at] ^ tag(hash);
      if (index <= index_mask_ && holds(index, level, low, high)) return index;
    }
    if (end_ >= room_ || hashed_ >= hashed_room_) [[unlikely]] {
      make_room();
      return find_or_add_hashed(level, low, high);
    }
    assert(end_ <= index_mask_);
    ++hashed_;
    buckets_[at] = tag(hash) | end_;
    return append(level, low, high);
  }

  [[gnu::noinline]] void make_room() {
    if (end_ >= ceiling_) throw NodeLimit{};
    grow_nodes();
    if (end_ >= index_mask_ || hashed_ >= hashed_room_) rehash();
    update_room();
  }

  void grow_nodes() {
    nodes_.reach(end_, kMostIndices);
    marks_.grow(nodes_.capacity() / 64 + 1);
  }

  void update_room() {
    room_ = std::min(
        {ceiling_, nodes_.capacity(), marks_.capacity() * 64 - 1, std::size_t{index_mask_}});
  }

  /// Fills the buckets to between an eighth and a half, or fuller where memory is short.
  void rehash() {
    std::size_t count = std::bit_ceil(std::max(tuning::kSmallestTable(), 3 * hashed_));
    const std::size_t affordable = buckets_.capacity() + share::kFree.count(sizeof(Index));
    while (count > affordable && hashed_ < count / 2 / 4 * 3) count /= 2;
    const bool cramped = hashed_ >= count / 2;
    buckets_.grow(count);
    std::fill_n(buckets_.data(), count, 0);
    bucket_mask_ = count - 1;
    bucket_shift_ = 64 - std::countr_zero(count);
    hashed_room_ = cramped ? count / 8 * 7 : count / 2;
    index_mask_ = std::min<std::size_t>(std::bit_ceil(std::size_t{end_}) * 8 - 1, UINT32_MAX);
    for (Index from = kFirst; from < end_; from += std::min(kBatch, end_ - from)) {
      enter_batch(from, from + std::min(kBatch, end_ - from));
    }
    buckets_stale_ = false;
  }

  /// Takes the nodes in stages, so that the waits for memory within a stage overlap.
  void enter_batch(Index from, Index to) {
    std::array<Index, kBatch> indices;
    std::array<std::uint64_t, kBatch> hashes;
    std::size_t count = 0;
    for (Index index = from; index < to; ++index) {
      indices[count] = index;
      count += nodes_[younger_child(index)].first_parent != index ? 1 : 0;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const Node& node = nodes_[indices[i]];
      hashes[i] = detail::hash_words(node.low, node.high, node.level);
      __builtin_prefetch(&buckets_[home(hashes[i])]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t at = home(hashes[i]);
      while (buckets_[at] != 0) at = (at + 1) & bucket_mask_;
      buckets_[at] = tag(hashes[i]) | indices[i];
    }
  }

  void mark(Index index) { marks_[index / 64].bits |= std::uint64_t{1} << (index % 64); }
  [[nodiscard]] bool marked(Index index) const {
    return (marks_[index / 64].bits >> (index % 64) & 1) != 0;
  }

  void mark_descendants() {
    for (Index index = end_; index-- > kFirst;) {
      if (!marked(index)) continue;
      mark(index_of(nodes_[index].low));
      mark(index_of(nodes_[index].high));
    }
    for (Index leaf = 0; leaf < kFirst; ++leaf) mark(leaf);
  }

  Index rank_marks() {
    Index total = 0;
    for (Index word = 0; word <= end_ / 64; ++word) {
      marks_[word].before = total;
      total += std::popcount(marks_[word].bits);
    }
    return total;
  }

  /// The edge as it will be after compaction.
  [[nodiscard]] Word forward(Word edge) const {
    const Index index = index_of(edge);
    assert(marked(index));
    const Marks& marks = marks_[index / 64];
    const std::uint64_t earlier = marks.bits & ((std::uint64_t{1} << (index % 64)) - 1);
    return edge - (Word{index - marks.before - std::popcount(earlier)} << kFlagBits);
  }

  void compact() {
    const Index old_end = std::exchange(end_, kFirst);
    for (Index index = kFirst; index < old_end; ++index) {
      const Node& node = nodes_[index];
      if (marked(index)) append(node.level, forward(node.low), forward(node.high));
    }
  }

  /// The oldest parent comes last, and so stays. The loop only stores, and never waits for a child.
  void link_first_parents() {
    for (Index leaf = 0; leaf < kFirst; ++leaf) nodes_[leaf].first_parent = 0;
    std::fill_n(marks_.data(), end_ / 64 + 1, Marks{});
    for (Index index = end_; index-- > kFirst;) {
      const Index child = younger_child(index);
      nodes_[child].first_parent = index;
      mark(child);
    }
    hashed_ = size() - rank_marks();
    buckets_stale_ = true;
  }

  PageArray<Node> nodes_;
  PageArray<Index> buckets_;
  PageArray<Marks> marks_;  // Grows with the nodes, so that a collection cannot run out of memory.
  Index end_ = kFirst;
  Index index_mask_ = 0;
  std::size_t room_ = 0;  // The first end_ at which make_room() has work to do.
  std::size_t ceiling_ = 0;
  std::size_t hashed_ = 0;
  std::size_t hashed_room_ = 0;
  std::size_t bucket_mask_ = 0;
  int bucket_shift_ = 0;
  bool buckets_stale_ = true;
};

}  // namespace bddstream::sbdd
