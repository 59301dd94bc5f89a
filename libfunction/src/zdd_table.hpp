#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "bddstream/archive.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/sbdd/manager.hpp"
#include "bddstream/spill_array.hpp"
#include "libsbdd/src/fold.hpp"
#include "libsweep/kinds/families.hpp"

namespace bddstream::detail {

/// Zero-suppressed diagrams that share their nodes, with the depth-first operations of Minato (DAC
/// 1993) and Knuth (The Art of Computer Programming, 7.1.4, exercises 203 to 206 and 236). Items
/// are levels. No node is ever freed, and those that do not fit the memory are paged to a temporary
/// file. The recursions are as deep as there are items.
class ZddTable {
 public:
  /// Twice a node's index, plus 1 if its family has the empty set. The terminals have index 0.
  using Id = std::uint32_t;
  static constexpr Id kNoSets = 0;
  static constexpr Id kOnlyEmptySet = 1;

  struct Node {
    Level item;
    Id without;  ///< The sets that lack the item.
    Id with;     ///< Those that have it, less the item.
    bool operator==(const Node&) const = default;
  };

  /// The memo of an sbdd::fold over the table.
  template <class Value>
  class NodeValues {
   public:
    explicit NodeValues(std::size_t memory) : entries_(memory) {}

    std::optional<Value> find(Id f) {
      const Entry entry = entries_.get(f >> 1);
      return entry.round == round_ ? std::optional(entry.value) : std::nullopt;
    }
    void add(Id f, const Value& value) { entries_.set(f >> 1, {round_, value}); }
    void clear() { ++round_; }

   private:
    struct Entry {
      std::uint64_t round;
      Value value;
    };

    SpillArray<Entry> entries_;
    std::uint64_t round_ = 1;
  };

  explicit ZddTable(std::size_t memory);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// About how many nodes it holds without paging.
  [[nodiscard]] std::uint64_t capacity() const { return share_ / sizeof(Node); }
  [[nodiscard]] std::size_t memory() const { return share_ * kShares; }
  /// The memory for one array with an entry for each node.
  [[nodiscard]] std::size_t share() const { return share_; }

  Node branch(Id f) { return nodes_.get(f >> 1); }
  Id make(const Node& node);

  /// Operations throw sbdd::StepLimit after so many more steps.
  void allow_steps(std::uint64_t steps) { steps_left_ = steps; }
  void step() {
    if (steps_left_-- == 0) throw sbdd::StepLimit();
    poll_();
  }

  /// Calls join(item, low, high) once for each node below the roots, children first, and replaces
  /// each root by its result. The results of the two terminals are 0 and 1.
  using Join = sbdd::Copying::Join;
  void fold(std::span<std::uint64_t> roots, const Join& join);

  Id combine(sweep::SetOperation operation, Id f, Id g);
  Id unite(Id f, Id g) { return combine(sweep::SetOperation::union_of, f, g); }
  Id change_item(Id f, Level item, sweep::ItemChange change);
  Id join(Id f, Id g);
  Id meet(Id f, Id g);
  /// `g` has a set.
  Id quotient(Id f, Id g);
  Id supersets(Id f, Id g);
  Id subsets(Id f, Id g);
  Id minimal(Id f);
  Id maximal(Id f);
  /// All sets of the items from `first` to `last` that contain a set of `f`.
  Id upward_closure(Id f, Level first, Level last);
  Id downward_closure(Id f);

  /// The sets that cost at most `budget`. Item i costs costs[i - 1].
  Id within(Id f, std::span<const double> costs, double budget);

  /// The minimal solutions of `f`, whose level l is the variable vars[l - 1]. Those ascend. `f` has
  /// no node at or below the index `before`. It is quicker if `f` is known to be monotone.
  Id minimal_solutions(Archive& archive, Edge f, std::uint64_t before,
                       std::span<const sbdd::Var> vars, bool is_monotone);

  /// Replaces each item for which `inner` gives a family by each set of that family, and so on
  /// within those sets. That family's items lie between this item and the next.
  Id substitute(Id f, const std::function<std::optional<Id>(Level)>& inner);

 private:
  static constexpr std::size_t kShares = 6;

  enum class Operation : std::uint8_t {
    combine,
    change_item,
    join,
    meet,
    quotient,
    supersets,
    subsets,
    non_supersets,
    non_subsets,
    minimal,
    maximal,
    upward_closure,
    downward_closure,
  };
  struct Slot {
    std::uint32_t hash;
    Id id;
  };
  struct Computed {
    std::array<std::uint32_t, 3> key;
    Id result;
  };
  /// Two families, each split by the top item of the two.
  struct Halves {
    Level item;
    Id f0, f1, g0, g1;
  };

  void grow_slots();
  std::uint64_t slot_for(SpillArray<Slot>& slots, unsigned bits, std::uint32_t hash,
                         const Node* node);
  Halves split(Id f, Id g);
  /// These two build no unions of parts of `g`, which suits minimal and maximal sets.
  Id non_supersets(Id f, Id g);
  Id non_subsets(Id f, Id g);

  /// `f` is not kNoSets, and `parameter` has at most 28 bits.
  template <class Compute>
  Id cached(Operation operation, std::uint32_t parameter, Id f, std::uint32_t g, Compute compute);

  std::size_t share_;
  SpillArray<Node> nodes_;
  SpillArray<Slot> slots_;
  NodeValues<std::uint64_t> folded_;
  LossyCache<Computed> computed_;
  unsigned slot_bits_ = 8;
  std::uint32_t size_ = 1;
  std::uint64_t steps_left_ = UINT64_MAX;
  Poll poll_;
};

}  // namespace bddstream::detail
