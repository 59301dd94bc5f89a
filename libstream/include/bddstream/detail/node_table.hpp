#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <functional>
#include <type_traits>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/overflow_index.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/int128.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// The writer's bounded table: steps 2 to 5 of the writing rule in grammar/README.md.
///
/// Most nodes have one parent. So a node is found through a slot in its host, the child with the
/// greater ID, and is hashed only if that slot was taken. Timestamps, parent counts and the orphan
/// queue cannot matter until every ID is in use, and have no memory before then.
class NodeTable {
 public:
  static constexpr std::size_t kBytesPerId = 33 + OverflowIndex::kBytesPerEntry;

  /// A node with sign 0. The children are one word, so that a key stays in two registers.
  struct Key {
    std::uint64_t children;
    std::uint32_t depth;

    [[nodiscard]] std::uint32_t low_id() const { return children; }
    [[nodiscard]] std::uint32_t high_id() const { return children >> 33; }
    [[nodiscard]] std::uint32_t high_sign() const { return children >> 32 & 1; }
  };

  /// A node of a number stream. A table takes keys of one kind only.
  struct WeightedKey : Key {
    Int128 weight;
  };

  /// `before_wrap` is called with an ID whose timestamp is about to repeat.
  NodeTable(std::uint64_t max_id, std::uint32_t last_stamp,
            std::function<void(std::uint32_t)> before_wrap);

  static Key key_of(std::uint32_t depth, Handle low, Handle high) {
    return {(high ^ low.sign()).bits() << 32 | low.id(), depth};
  }

  [[nodiscard]] bool alive(Handle handle) const { return stamp_of(handle.id()) == handle.stamp(); }

  /// The node's handle, or false if the table does not hold it.
  [[nodiscard, gnu::always_inline]] Handle find(Key key) const {
    const Node& host = nodes_[host_of(key)];
    if (host.is(kHasHashedParents)) return find_among_many(key);
    const std::uint32_t id = host.first_parent;
    return nodes_[id].has(key) ? Handle(id, stamp_of(id)) : Handle();
  }

  [[nodiscard]] Handle find(const WeightedKey& key) const;

  /// Saves a new node whose children are alive, or returns Handle::temporary().
  template <class AnyKey>
  Handle save(AnyKey key) {
    if (used_ == room_) return filled_ ? save_by_reuse(key) : save_without_room(key);
    enter(++used_, key);
    return {used_, 0};
  }

  /// Each node of a chain uses up one orphan, and the child below them all may be another.
  [[nodiscard]] bool has_room_for_chain(std::size_t links) const {
    return links < (filled_ ? orphans_ : room_ - used_);
  }

  /// Roughly how many different nodes have been saved.
  [[nodiscard]] double distinct_nodes() const;

 private:
  static constexpr std::uint32_t kHashed = 1U << 31;
  static constexpr std::uint32_t kHasHashedParents = 1U << 30;  // Or has had some.
  static constexpr std::uint32_t kDepthBits = kHasHashedParents - 1;

  struct Node {
    std::uint64_t children;
    std::uint32_t depth_and_flags;
    std::uint32_t first_parent;

    [[nodiscard]] bool is(std::uint32_t flag) const { return (depth_and_flags & flag) != 0; }
    [[nodiscard]] Key key() const { return {children, depth_and_flags & kDepthBits}; }
    [[nodiscard]] bool has(Key other) const {
      return ((children ^ other.children) | (key().depth ^ other.depth)) == 0;
    }
  };

  /// What reuse needs to know of a node.
  struct ReuseState {
    static constexpr std::uint32_t kQueued = 1U << 31;

    std::uint32_t stamp;
    std::uint32_t signature;  ///< A hash of the function, whatever IDs it has had.
    std::uint32_t parents;    ///< For an orphan, kQueued plus its place in the queue.
  };

  static std::uint32_t host_of(Key key) { return std::max(key.low_id(), key.high_id()); }
  static std::uint64_t hash(Key key) { return hash_words(key.children, key.depth); }
  static std::uint64_t hash(const WeightedKey& key) {
    return hash_words(hash(Key{key}), key.weight, key.weight >> 64);
  }

  template <class AnyKey>
  static constexpr bool kIsWeighted = std::is_same_v<AnyKey, WeightedKey>;

  template <class AnyKey>
  [[nodiscard]] AnyKey key_at(std::uint32_t id) const {
    if constexpr (kIsWeighted<AnyKey>) {
      return {nodes_[id].key(), weights_[id]};
    } else {
      return nodes_[id].key();
    }
  }

  [[nodiscard]] std::uint32_t stamp_of(std::uint32_t id) const {
    return filled_ ? reuse_[id].stamp : 0;
  }

  template <class AnyKey>
  void enter(std::uint32_t id, AnyKey key) {
    assert(id != 0 && key.depth <= kDepthBits && key.low_id() <= used_ && key.high_id() <= used_);
    nodes_[id] = {key.children, key.depth, 0};
    if constexpr (kIsWeighted<AnyKey>) weights_[id] = key.weight;
    std::uint32_t& slot = nodes_[host_of(key)].first_parent;
    if (slot != 0) return enter_hashed(id, key);
    slot = id;
  }

  [[nodiscard]] Handle find_among_many(Key key) const;
  template <class AnyKey>
  void enter_hashed(std::uint32_t id, AnyKey key);
  template <class AnyKey>
  Handle save_without_room(AnyKey key);
  template <class AnyKey>
  Handle save_by_reuse(AnyKey key);
  template <class AnyKey>
  void start_reusing();
  template <class AnyKey>
  void grow_index();
  template <class AnyKey>
  void erase(std::uint32_t id);
  template <class AnyKey>
  void prefetch_next_victims() const;
  std::uint32_t next_stamp(std::uint32_t id);
  void add_parent(std::uint32_t id);
  void remove_parent(std::uint32_t id);
  void enqueue(std::uint32_t id);
  void dequeue(std::uint32_t id);
  std::uint32_t oldest_orphan();
  void pack_queue();
  template <class AnyKey>
  std::uint32_t note_signature(AnyKey key);

  PageArray<Node> nodes_;
  PageArray<Int128> weights_;
  PageArray<ReuseState> reuse_;
  OverflowIndex index_;

  // The orphans, oldest first, with 0 where one has left. Unlike a list, an array shows the victims
  // early enough to prefetch them.
  PageArray<std::uint32_t> queue_;
  std::size_t front_ = 0;
  std::size_t back_ = 0;
  std::size_t queue_end_ = 0;
  std::size_t orphans_ = 0;

  std::uint32_t used_ = 0;  // The highest ID given out.
  std::uint32_t room_ = 0;  // The highest ID that has memory and is allowed.
  bool filled_ = false;
  std::uint64_t max_id_;
  std::uint32_t last_stamp_;
  std::function<void(std::uint32_t)> before_wrap_;
  std::array<std::uint32_t, 64> least_signatures_{};  // Of each residue class: a distinct count.
};

}  // namespace bddstream::detail
