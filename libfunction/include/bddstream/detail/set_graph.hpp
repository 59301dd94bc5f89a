#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/archive.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream::detail {

/// Families of sets, as Minato's zero-suppressed diagrams: an item that a path skips is absent.
/// That suits minimal solutions, in which nearly all variables are 0. Nodes are never freed, and
/// those that do not fit the memory go to a temporary file. The recursions need the deep stack.
class SetGraph {
 public:
  using Family = std::uint32_t;
  static constexpr Family kNoSets = 0;
  static constexpr Family kOnlyEmptySet = 1;

  struct Node {
    std::uint32_t item;
    Family without;  ///< The sets that lack the item.
    Family with;     ///< Those that have it, less the item.
    bool operator==(const Node&) const = default;
  };

  explicit SetGraph(std::size_t memory);

  /// Families are numbered below this, each after its children.
  [[nodiscard]] Family size() const { return size_; }
  Node operator[](Family f) { return nodes_.get(f); }
  Family make(const Node& node);

  /// The solutions of `f` whose set of ones holds no other's, with level l as item first_item + l
  /// - 1. `f` has no node at or below the index `before`. It is quicker if `f` is known to be
  /// monotone.
  Family minimal_solutions(Archive& archive, Edge f, std::uint64_t before, std::uint32_t first_item,
                           bool is_monotone);

 private:
  struct Slot {
    std::uint32_t hash;
    Family family;
  };
  struct Removal {
    Family from;
    Family removed;
    Family result;
  };

  void grow_table();
  std::uint64_t slot_for(std::uint32_t hash, const Node* node);

  /// `from` less the sets of `removed`, or with kSupersets less all that hold one of them.
  template <bool kSupersets>
  Family remove(Family from, Family removed);

  std::size_t share_;  // Of the memory, for each array.
  SpillArray<Node> nodes_;
  SpillArray<Slot> table_;
  LossyCache<Removal> removals_;
  unsigned table_bits_ = 8;
  Family size_ = 2;
  Poll poll_;
};

}  // namespace bddstream::detail
