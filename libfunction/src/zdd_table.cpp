#include "zdd_table.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/hash.hpp"
#include "bddstream/error.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using sweep::SetOperation;

ZddTable::ZddTable(std::size_t memory)
    : share_(memory / kShares),
      nodes_(share_),
      slots_(2 * share_),
      folded_(share_),
      computed_(std::min(share_, function_tuning::kLargestFamilyCache)) {
  nodes_.set(0, {kConstantLevel, kNoSets, kNoSets});
}

/// The slot that holds `node`, or else the free one for it.
std::uint64_t ZddTable::slot_for(SpillArray<Slot>& slots, unsigned bits, std::uint32_t hash,
                                 const Node* node) {
  for (std::uint64_t at = hash >> (32 - bits);; ++at) {
    const Slot slot = slots.get(at);
    if (slot.id == kNoSets) return at;
    if (node != nullptr && slot.hash == hash && branch(slot.id) == *node) return at;
  }
}

/// Slots go by the top bits of the hash and never wrap, so both tables are passed through in order.
void ZddTable::grow_slots() {
  if (slot_bits_ == 32) throw Error("a family passes the limit of 2^31 nodes for this operation");
  SpillArray<Slot> grown(2 * share_);
  for (std::uint64_t at = 0, moved = 1; moved < size_; ++at) {
    const Slot slot = slots_.get(at);
    if (slot.id == kNoSets) continue;
    poll_();
    grown.set(slot_for(grown, slot_bits_ + 1, slot.hash, nullptr), slot);
    ++moved;
  }
  slots_ = std::move(grown);
  ++slot_bits_;
}

ZddTable::Id ZddTable::make(const Node& node) {
  if (node.with == kNoSets) return node.without;
  assert(node.item < branch(node.without).item && node.item < branch(node.with).item);
  if (size_ >> (slot_bits_ - 1) != 0) grow_slots();
  const auto hash =
      static_cast<std::uint32_t>(hash_words(node.item, node.without, node.with) >> 32);
  const std::uint64_t at = slot_for(slots_, slot_bits_, hash, &node);
  if (const Id known = slots_.get(at).id; known != kNoSets) return known;
  const Id id = size_ << 1 | (node.without & 1);
  nodes_.set(size_, node);
  slots_.set(at, {hash, id});
  ++size_;
  return id;
}

void ZddTable::fold(std::span<std::uint64_t> roots, const Join& join) {
  folded_.clear();
  for (std::uint64_t& root : roots) {
    poll_();
    root = sbdd::fold(*this, /*sign_bit=*/0, root, sbdd::Copying{join}, folded_);
  }
}

inline ZddTable::Halves ZddTable::split(Id f, Id g) {
  const Node a = branch(f);
  const Node b = branch(g);
  if (a.item < b.item) return {a.item, a.without, a.with, g, kNoSets};
  if (b.item < a.item) return {b.item, f, kNoSets, b.without, b.with};
  return {a.item, a.without, a.with, b.without, b.with};
}

template <class Compute>
ZddTable::Id ZddTable::cached(Operation operation, std::uint32_t parameter, Id f, std::uint32_t g,
                              Compute compute) {
  const std::array key{parameter << 4 | static_cast<std::uint32_t>(operation), f, g};
  const std::uint64_t hash = hash_words(std::uint64_t{key[0]} << 32 | f, g) >> 32;
  const Computed& known = computed_.at(hash);
  if (known.key[0] == key[0] && known.key[1] == f && known.key[2] == g) return known.result;
  step();
  const Id result = compute();
  computed_.insert(hash, {key, result});
  return result;
}

ZddTable::Id ZddTable::combine(SetOperation operation, Id f, Id g) {
  if (f == g) return keeps(operation, true, true) ? f : kNoSets;
  if (std::min(f, g) <= kOnlyEmptySet) {
    const Id other = std::max(f, g);
    const Id empty_set = keeps(operation, (f & 1) != 0, (g & 1) != 0) ? 1 : 0;
    if (other == kOnlyEmptySet || !keeps(operation, other == f, other == g)) return empty_set;
    if (empty_set == (other & 1)) return other;
  }
  return cached(Operation::combine, static_cast<std::uint32_t>(operation), f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    const Node node{item, combine(operation, f0, g0), combine(operation, f1, g1)};
    return node == branch(f) ? f : make(node);
  });
}

ZddTable::Id ZddTable::change_item(Id f, Level item, sweep::ItemChange change) {
  if (f == kNoSets) return f;
  return cached(Operation::change_item, change.without << 2 | change.with, f, item, [&] {
    const Node node = branch(f);
    if (node.item < item) {
      return make({node.item, change_item(node.without, item, change),
                   change_item(node.with, item, change)});
    }
    const Node halves = node.item == item ? node : Node{item, f, kNoSets};
    const auto gather = [&](unsigned sources) {
      return unite((sources & sweep::ItemChange::lacking) != 0 ? halves.without : kNoSets,
                   (sources & sweep::ItemChange::having) != 0 ? halves.with : kNoSets);
    };
    return make({item, gather(change.without), gather(change.with)});
  });
}

ZddTable::Id ZddTable::join(Id f, Id g) {
  if (f > g) std::swap(f, g);
  if (f <= kOnlyEmptySet) return f == kNoSets ? kNoSets : g;
  return cached(Operation::join, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    const Id from_f = f1 == kNoSets ? kNoSets : join(f1, unite(g0, g1));
    return make({item, join(f0, g0), unite(from_f, join(f0, g1))});
  });
}

ZddTable::Id ZddTable::meet(Id f, Id g) {
  if (f > g) std::swap(f, g);
  if (f <= kOnlyEmptySet) return f;
  return cached(Operation::meet, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    return make({item, unite(meet(f0, unite(g0, g1)), meet(f1, g0)), meet(f1, g1)});
  });
}

ZddTable::Id ZddTable::quotient(Id f, Id g) {
  assert(g != kNoSets);
  if (g == kOnlyEmptySet) return f;
  if (f <= kOnlyEmptySet || f == g) return f == g ? kOnlyEmptySet : kNoSets;
  return cached(Operation::quotient, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    if (g1 == kNoSets) return make({item, quotient(f0, g), quotient(f1, g)});
    const Id by_with = quotient(f1, g1);
    if (by_with == kNoSets || g0 == kNoSets) return by_with;
    return combine(SetOperation::intersection, by_with, quotient(f0, g0));
  });
}

ZddTable::Id ZddTable::supersets(Id f, Id g) {
  if (f == g || (g & 1) != 0) return f;
  if (f <= kOnlyEmptySet || g == kNoSets) return kNoSets;
  return cached(Operation::supersets, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    return make({item, supersets(f0, g0), f1 == kNoSets ? f1 : supersets(f1, unite(g0, g1))});
  });
}

ZddTable::Id ZddTable::subsets(Id f, Id g) {
  if (g == kNoSets) return kNoSets;
  if (f <= kOnlyEmptySet || f == g) return f;
  return cached(Operation::subsets, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    return make({item, f0 == kNoSets ? f0 : subsets(f0, unite(g0, g1)), subsets(f1, g1)});
  });
}

ZddTable::Id ZddTable::non_supersets(Id f, Id g) {
  if (f == g || (g & 1) != 0) return kNoSets;
  if (f <= kOnlyEmptySet || g == kNoSets) return f;
  return cached(Operation::non_supersets, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    const Node node{item, non_supersets(f0, g0), non_supersets(non_supersets(f1, g1), g0)};
    return node.without == f0 && node.with == f1 ? f : make(node);
  });
}

ZddTable::Id ZddTable::non_subsets(Id f, Id g) {
  if (g == kNoSets) return f;
  if (f <= kOnlyEmptySet || f == g) return kNoSets;
  return cached(Operation::non_subsets, 0, f, g, [&] {
    const auto [item, f0, f1, g0, g1] = split(f, g);
    return make({item, non_subsets(non_subsets(f0, g1), g0), non_subsets(f1, g1)});
  });
}

ZddTable::Id ZddTable::minimal(Id f) {
  if (f == kNoSets || (f & 1) != 0) return f & 1;
  return cached(Operation::minimal, 0, f, 0, [&] {
    const Node node = branch(f);
    const Id without = minimal(node.without);
    return make({node.item, without, non_supersets(minimal(node.with), without)});
  });
}

ZddTable::Id ZddTable::maximal(Id f) {
  if (f <= kOnlyEmptySet) return f;
  return cached(Operation::maximal, 0, f, 0, [&] {
    const Node node = branch(f);
    const Id with = maximal(node.with);
    return make({node.item, non_subsets(maximal(node.without), with), with});
  });
}

ZddTable::Id ZddTable::upward_closure(Id f, Level first, Level last) {
  if ((f & 1) != 0) f = kOnlyEmptySet;
  if (f == kNoSets || first > last) return f;
  return cached(Operation::upward_closure, last, f, first, [&] {
    const Node top = branch(f);
    const Node node = top.item == first ? top : Node{first, f, kNoSets};
    const Id without = upward_closure(node.without, first + 1, last);
    return make({first, without, unite(without, upward_closure(node.with, first + 1, last))});
  });
}

ZddTable::Id ZddTable::downward_closure(Id f) {
  if (f <= kOnlyEmptySet) return f;
  return cached(Operation::downward_closure, 0, f, 0, [&] {
    const Node node = branch(f);
    const Id with = downward_closure(node.with);
    return make({node.item, unite(downward_closure(node.without), with), with});
  });
}

/// Rauzy's recursion: the minimal solutions with x are those of f|x=1 that contain none of f|x=0.
/// If f is monotone, a solution of f|x=0 solves f|x=1 too, so a minimal one can contain it only by
/// being it.
ZddTable::Id ZddTable::minimal_solutions(Archive& archive, Edge f, std::uint64_t before,
                                         std::span<const sbdd::Var> vars, bool is_monotone) {
  SpillArray<Id> known(share_);  // By node, plus 1.
  const auto solve = [&](const auto& self, Edge g) -> Id {
    if (g.sign() || g.is_constant()) return g.sign() ? kOnlyEmptySet : kNoSets;
    if (const Id found = known.get(g.index() - before); found != 0) return found - 1;
    step();
    const auto [low, high] = archive.cofactors(g);
    const Id without = self(self, low);
    const Id with = self(self, high);
    const Id result = make({vars[g.level() - 1] + 1, without,
                            is_monotone ? combine(SetOperation::difference, with, without)
                                        : non_supersets(with, without)});
    known.set(g.index() - before, result + 1);
    return result;
  };
  return solve(solve, f);
}

ZddTable::Id ZddTable::substitute(Id f, const std::function<std::optional<Id>(Level)>& inner) {
  LossyCache<Computed> known(2 * share_);
  // Each set of `g`, with its items replaced, joined to each set of `then`; and those of
  // `otherwise`. Both lie below all items of `g`.
  const auto expand = [&](const auto& self, Id g, Id then, Id otherwise) -> Id {
    if (g == kNoSets || then == kNoSets) return otherwise;
    if (g == kOnlyEmptySet) return unite(then, otherwise);
    const std::uint64_t hash = hash_words(g, then, otherwise) >> 32;
    if (known.at(hash).key == std::array{g, then, otherwise}) return known.at(hash).result;
    step();
    const Node node = branch(g);
    const Id with = self(self, node.with, then, kNoSets);
    const Id without = self(self, node.without, then, otherwise);
    const std::optional<Id> sets = inner(node.item);
    const Id result = sets ? self(self, *sets, with, without) : make({node.item, without, with});
    known.insert(hash, {{g, then, otherwise}, result});
    return result;
  };
  return expand(expand, f, kOnlyEmptySet, kNoSets);
}

}  // namespace bddstream::detail
