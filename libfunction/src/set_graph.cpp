#include "bddstream/detail/set_graph.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/hash.hpp"
#include "bddstream/error.hpp"

namespace bddstream::detail {
namespace {

/// A larger cache of removals costs more in fresh pages than it saves.
constexpr std::size_t kLargestCache = std::size_t{64} << 20;

}  // namespace

SetGraph::SetGraph(std::size_t memory)
    : share_(memory / 5),
      nodes_(share_),
      table_(share_),
      removals_(std::min(share_, kLargestCache)) {
  for (const Family constant : {kNoSets, kOnlyEmptySet})
    nodes_.set(constant, {UINT32_MAX, constant, kNoSets});
}

/// The slot that holds `node`, or else the free one for it.
std::uint64_t SetGraph::slot_for(std::uint32_t hash, const Node* node) {
  for (std::uint64_t at = hash >> (32 - table_bits_);; ++at) {
    const Slot slot = table_.get(at);
    if (slot.family == kNoSets ||
        (node != nullptr && slot.hash == hash && nodes_.get(slot.family) == *node))
      return at;
  }
}

// Slots go by the top bits of the hash and never wrap, so both tables are passed through in order.
void SetGraph::grow_table() {
  if (table_bits_ == 32) throw Error("the minimal solutions pass the limit of 2^31 nodes");
  SpillArray<Slot> old = std::exchange(table_, SpillArray<Slot>(share_));
  ++table_bits_;
  for (std::uint64_t at = 0, moved = 2; moved < size_; ++at) {
    const Slot slot = old.get(at);
    if (slot.family == kNoSets) continue;
    poll_();
    table_.set(slot_for(slot.hash, nullptr), slot);
    ++moved;
  }
}

SetGraph::Family SetGraph::make(const Node& node) {
  if (node.with == kNoSets) return node.without;
  if (size_ >> (table_bits_ - 1) != 0) grow_table();
  const auto hash =
      static_cast<std::uint32_t>(hash_words(node.item, node.without, node.with) >> 32);
  const std::uint64_t at = slot_for(hash, &node);
  if (const Family known = table_.get(at).family; known != kNoSets) return known;
  nodes_.set(size_, node);
  table_.set(at, {hash, size_});
  return size_++;
}

template <bool kSupersets>
SetGraph::Family SetGraph::remove(Family from, Family removed) {
  if (from == kNoSets || removed == kNoSets) return from;
  if (from == removed || (kSupersets && removed == kOnlyEmptySet)) return kNoSets;
  // In a family of minimal sets, the empty set can only be alone.
  if (from == kOnlyEmptySet || removed == kOnlyEmptySet) return from;
  const std::uint64_t hash = hash_words(from, removed) >> 32;
  if (const Removal& known = removals_.at(hash); known.from == from && known.removed == removed)
    return known.result;
  poll_();
  const Node f = nodes_.get(from);
  const Node g = nodes_.get(removed);
  Family result = kNoSets;
  if (g.item < f.item) {
    result = remove<kSupersets>(from, g.without);
  } else {
    const Family lacking = g.item == f.item ? g.without : removed;
    Node rest{f.item, remove<kSupersets>(f.without, lacking), f.with};
    if (g.item == f.item) rest.with = remove<kSupersets>(rest.with, g.with);
    if (kSupersets) rest.with = remove<kSupersets>(rest.with, lacking);
    result = rest == f ? from : make(rest);
  }
  removals_.insert(hash, {from, removed, result});
  return result;
}

// Rauzy's recursion: the minimal solutions with x are those of f|x=1 that hold none of f|x=0. If f
// is monotone, a solution of f|x=0 solves f|x=1 too, so a minimal one can hold it only by being it.
SetGraph::Family SetGraph::minimal_solutions(Archive& archive, Edge f, std::uint64_t before,
                                             std::uint32_t first_item, bool is_monotone) {
  SpillArray<Family> known(share_);  // By node, plus 1.
  const auto solve = [&](const auto& self, Edge g) -> Family {
    if (g.sign() || g.is_constant()) return g.sign() ? kOnlyEmptySet : kNoSets;
    if (const Family found = known.get(g.index() - before); found != 0) return found - 1;
    poll_();
    const auto [low, high] = archive.cofactors(g);
    const Family without = self(self, low);
    const Family with = self(self, high);
    const Family result =
        make({first_item + g.level() - 1, without,
              is_monotone ? remove<false>(with, without) : remove<true>(with, without)});
    known.set(g.index() - before, result + 1);
    return result;
  };
  return solve(solve, f);
}

}  // namespace bddstream::detail
