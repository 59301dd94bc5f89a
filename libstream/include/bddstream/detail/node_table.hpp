#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>

#include "bddstream/detail/overflow_index.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// The writer's bounded table: steps 2 to 5 of the writing rule in grammar/README.md.
///
/// Most nodes have one parent. So a node is found through a slot in its host, the child with the
/// greater ID, and is hashed only if that slot was taken. Parent counts and the orphan queue cannot
/// matter until every ID is in use, and are not kept before then.
class NodeTable {
 public:
  static constexpr std::size_t kBytesPerId = 28 + OverflowIndex::kBytesPerEntry;

  /// A node with sign 0.
  struct Key {
    std::uint32_t low;   ///< An ID.
    std::uint32_t high;  ///< Twice an ID, plus 1 if it is complemented.
    std::uint32_t depth;
  };

  /// `before_wrap` is called with an ID whose timestamp is about to repeat.
  NodeTable(std::uint64_t max_id, std::uint32_t last_stamp,
            std::function<void(std::uint32_t)> before_wrap);

  static Key key_of(std::uint32_t depth, Handle low, Handle high) {
    return {low.id(), static_cast<std::uint32_t>((high ^ low.sign()).bits()), depth};
  }

  [[nodiscard]] bool alive(Handle handle) const {
    return nodes_[handle.id()].stamp == handle.stamp();
  }

  /// The node's handle, or false if the table does not hold it.
  [[nodiscard]] Handle find(Key key) const {
    const Node& host = nodes_[host_of(key)];
    if (const std::uint32_t id = host.first_parent; !host.is(kOrphan) && id != 0) {
      if (nodes_[id].has(key)) return {id, nodes_[id].stamp};
    }
    if (!host.is(kHasHashedParents)) return {};
    const std::uint32_t id =
        index_.find(hash(key), [&](std::uint32_t found) { return nodes_[found].has(key); });
    return {id, nodes_[id].stamp};
  }

  /// Saves a new node whose children are alive, or returns Handle::temporary().
  Handle save(Key key) {
    if (used_ == room_) [[unlikely]]
      return save_without_room(key);
    const std::uint32_t id = ++used_;
    nodes_[id] = {key.low, key.high, key.depth, 0, {0}, {0}, 0};
    enter(id, key);
    return {id, 0};
  }

  /// Roughly how many different nodes have been saved.
  [[nodiscard]] double distinct_nodes() const;
  [[nodiscard]] bool has_filled() const { return filled_; }

 private:
  static constexpr std::uint32_t kOrphan = 1U << 31;
  static constexpr std::uint32_t kHashed = 1U << 30;
  static constexpr std::uint32_t kHasHashedParents = 1U << 29;  // Or has had some.
  static constexpr std::uint32_t kDepthBits = kHasHashedParents - 1;

  /// An orphan has no parents to record, so its queue links take their place. Node 0, the constant,
  /// is marked an orphan for good, and its links are the two ends of the queue.
  struct Node {
    std::uint32_t low;
    std::uint32_t high;
    std::uint32_t depth_and_flags;
    std::uint32_t stamp;
    union {
      std::uint32_t first_parent;
      std::uint32_t previous;
    };
    union {
      std::uint32_t parents;
      std::uint32_t next;
    };
    std::uint32_t signature;  ///< A hash of the function, whatever IDs it has had.

    [[nodiscard]] bool is(std::uint32_t flag) const { return (depth_and_flags & flag) != 0; }
    [[nodiscard]] Key key() const { return {low, high, depth_and_flags & kDepthBits}; }
    [[nodiscard]] bool has(Key other) const {
      return ((low ^ other.low) | (high ^ other.high) | (key().depth ^ other.depth)) == 0;
    }
  };

  static std::uint32_t host_of(Key key) { return std::max(key.low, key.high >> 1); }
  static std::uint64_t hash(Key key) {
    const std::uint64_t mixed =
        (std::uint64_t{key.low} << 32 | key.high) * 0x9e3779b97f4a7c15 + key.depth;
    return (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
  }

  /// Makes a node findable.
  void enter(std::uint32_t id, Key key) {
    Node& host = nodes_[host_of(key)];
    if (host.first_parent == 0 && !host.is(kOrphan)) {
      host.first_parent = id;
      return;
    }
    if (index_.full()) [[unlikely]]
      grow_index();
    index_.insert(hash(key), id);
    host.depth_and_flags |= kHasHashedParents;
    nodes_[id].depth_and_flags |= kHashed;
  }

  Handle save_without_room(Key key);
  Handle save_by_reuse(Key key);
  void start_reusing();
  void grow_index();
  void erase(std::uint32_t id);
  std::uint32_t next_stamp(std::uint32_t id);
  void add_parent(std::uint32_t id);
  void remove_parent(std::uint32_t id);
  void enqueue(std::uint32_t id);
  void dequeue(std::uint32_t id);
  std::uint32_t sign(Key key);

  PageArray<Node> nodes_;
  OverflowIndex index_;
  std::uint32_t used_ = 0;  // The highest ID given out.
  std::uint32_t room_ = 0;  // The highest ID that has memory and is allowed.
  bool filled_ = false;
  std::uint64_t max_id_;
  std::uint32_t last_stamp_;
  std::function<void(std::uint32_t)> before_wrap_;
  std::array<std::uint32_t, 64> least_signatures_{};  // Of each residue class: a distinct count.
};

}  // namespace bddstream::detail
