#include "libsweep/kinds/families.hpp"

#include <algorithm>
#include <limits>

#include "libsweep/engine/keyed_product.hpp"
#include "libsweep/engine/product.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/complemented.hpp"
#include "libsweep/kinds/zero_suppressed.hpp"
#include "libsweep/queries/level_evaluation.hpp"

namespace bddstream::sweep {
namespace {

template <class Word>
struct SetOperationRule {
  using Key = std::array<Word, 2>;

  SetOperation operation;

  [[gnu::always_inline]] Word normalise(Key& key) const {
    const Word table = static_cast<Word>(operation);
    const Word occupied = (key[0] != 0 ? 1 : 0) | (key[1] != 0 ? 2 : 0);
    const Word is_terminal = (key[0] | key[1]) <= 1 ? 1 : 0;
    const Word is_kept = table >> occupied & 1;
    const Word is_open = (is_kept | (occupied == 3 ? 1 : 0)) & ~is_terminal;
    key = {key[0] & -is_open, key[1] & -is_open};
    return is_terminal & is_kept;
  }
};

/// A request is the union of two nodes. Above the item the second is always empty.
struct ItemChangeRule {
  using Weight = Unweighted;
  struct Key {
    std::array<Wide, 2> targets;
  };

  Wide operand;
  LevelIndex item;
  ItemChange change;

  static Request<Key, Weight> request(Wide a, Wide b, LevelIndex level) {
    const Wide upper = std::max(a, b);
    if (upper == 0 || (upper == 1 && level == 0)) return {.flag = upper == 1};
    return {.key = {{upper, a == b ? 0 : std::min(a, b)}}, .level = level};
  }

  [[nodiscard]] Request<Key, Weight> root() const { return request(operand, 0, item); }

  [[nodiscard]] Request<Key, Weight> child(const Key& key,
                                           const std::array<const Node<Wide>*, 2>& nodes,
                                           LevelIndex level, bool is_high) const {
    const auto half = [&](std::size_t at, bool high) {
      return nodes[at] != nullptr ? (*nodes[at])[high ? 1 : 0] : high ? 0 : key.targets[at];
    };
    if (level != item) return request(half(0, is_high), half(1, is_high), level > item ? item : 0);
    const unsigned sources = is_high ? change.with : change.without;
    return request((sources & ItemChange::lacking) != 0 ? half(0, false) : 0,
                   (sources & ItemChange::having) != 0 ? half(0, true) : 0, 0);
  }
};

/// Copies a diagram with a node on every level, so that the result's kind may drop other nodes than
/// the operand's did.
struct EveryLevelRule {
  using Weight = Unweighted;
  struct Key {
    std::array<Wide, 1> targets;
  };

  Wide operand;
  LevelIndex top;
  Skipped skipped;  ///< In the operand.
  bool swaps_children;

  static Request<Key, Weight> request(Wide edge, LevelIndex level) {
    if (edge == 0 || level == 0) return {.flag = edge == 1};
    return {.key = {{edge}}, .level = level};
  }

  [[nodiscard]] Request<Key, Weight> root() const { return request(operand, top); }

  [[nodiscard]] Request<Key, Weight> child(const Key& key,
                                           const std::array<const Node<Wide>*, 1>& nodes,
                                           LevelIndex level, bool is_high) const {
    const bool high = is_high != swaps_children;
    const Wide edge = key.targets[0];
    if (nodes[0] != nullptr) return request((*nodes[0])[high ? 1 : 0] ^ (edge & 1), level - 1);
    return request(high && skipped == Skipped::is_zero ? 0 : edge, level - 1);
  }
};

/// The product of operands of one kind, as a diagram of the kind `Result` at any width.
template <template <class> class Result, class Source, std::size_t N, class Rule>
Diagram sweep_by_rule(const Rule& rule, const Operands<Source, N>& operands) {
  return sweep_at_any_width(operands[0].file->needs_wide_edges(), [&]<class Word>(Word) {
    return try_sweep(operands.store(), Result<Word>(), KeyedProduct<Source, Rule>(rule, operands));
  });
}

template <template <class> class Result>
Diagram copy_every_level(const Diagram& f, Level items, Skipped skipped, bool swaps_children) {
  using Source = ZeroSuppressed<Wide>;  // Only its type of node matters.
  std::vector<Level> levels;
  for (Level level = items; level > 0; --level) levels.push_back(level);
  return sweep_by_rule<Result>(EveryLevelRule{f.root, items, skipped, swaps_children},
                               Operands<Source, 1>({&f}, levels));
}

/// The least and the greatest cost of the sets below an edge.
struct CostRanges {
  struct Value {
    std::int32_t least;
    std::int32_t most;
  };
  using Limits = std::numeric_limits<std::int32_t>;

  static Value of_false() { return {Limits::max(), Limits::min()}; }
  static Value complement(Value /*no_sets*/) { return {0, 0}; }
  [[nodiscard]] Value join(Level level, Value low, Value high) const {
    if (high.least > high.most) return low;
    return {std::min(low.least, high.least + costs[level - 1]),
            std::max(low.most, high.most + costs[level - 1])};
  }

  std::span<const std::int32_t> costs;
};

/// An operand whose nodes know the cost range of each child. No sweep makes one.
struct Costed : ZeroSuppressed<Wide> {
  struct Node {
    sweep::Node<Wide> children;
    std::array<CostRanges::Value, 2> ranges;
  };

  static sweep::Node<Wide> children(const Node& node) { return node.children; }
  static Reduced<Node, Label> reduce(Edge low, Edge high) { return {{{low, high}, {}}, high == 0}; }
};

/// The same nodes with the same IDs, as nodes of that kind.
Diagram with_cost_ranges(const Diagram& f, std::span<const std::int32_t> costs) {
  Tape<std::array<CostRanges::Value, 2>> ranges(f.store());
  CostRanges algebra{costs};
  LevelEvaluation(f, algebra).run({}, [&](LevelIndex, auto low, auto high) {
    ranges.push({low, high});
  });
  Scanner<std::array<CostRanges::Value, 2>> scanner(ranges);
  return f.with_nodes<Node<Wide>>([&](Level, const Node<Wide>& children) {
    return Costed::Node{children, scanner.next()};
  });
}

struct BudgetRule {
  using Weight = Unweighted;
  struct Key {
    std::array<Wide, 1> targets;
    std::int64_t budget;
  };

  Key start;
  std::vector<std::int32_t> costs;  ///< By level index.

  [[nodiscard]] Request<Key, Weight> root() const { return {.key = start}; }

  /// All budgets that allow every set of a node become the same one.
  [[nodiscard]] Request<Key, Weight> child(const Key& key,
                                           const std::array<const Costed::Node*, 1>& nodes,
                                           LevelIndex level, bool is_high) const {
    const Wide target = nodes[0]->children[is_high ? 1 : 0];
    const auto [least, most] = nodes[0]->ranges[is_high ? 1 : 0];
    const std::int64_t left = key.budget - (is_high ? costs[level] : 0);
    if (target <= 1 || left < least) return {.flag = target == 1 && left >= least};
    return {.key = {{target}, std::min<std::int64_t>(left, most)}};
  }
};

}  // namespace

Diagram combine_sets(SetOperation operation, const Diagram& f, const Diagram& g) {
  const std::array operands{Operand{f}, Operand{g}};
  const bool is_wide = f.file->needs_wide_edges() || g.file->needs_wide_edges();
  return sweep_at_any_width(is_wide, [&]<class Word>(Word) {
    return try_sweep(f.store(), ZeroSuppressed<Word>(),
                     Product<ZeroSuppressed<Word>, SetOperationRule<Word>>({operation}, operands));
  });
}

Diagram change_item(const Diagram& f, Level item, ItemChange change) {
  const Operands<ZeroSuppressed<Wide>, 2> operands({&f, &f}, {item});
  const LevelIndex index = std::ranges::find(operands.levels(), item) - operands.levels().begin();
  return sweep_by_rule<ZeroSuppressed>(ItemChangeRule{f.root, index, change}, operands);
}

Diagram sets_to_bdd(const Diagram& f, Level items) {
  return copy_every_level<Complemented>(f, items, Skipped::is_zero, false);
}

Diagram bdd_to_sets(const Diagram& f, Level items) {
  return copy_every_level<ZeroSuppressed>(f, items, Skipped::is_free, false);
}

Diagram complement_each_set(const Diagram& f, Level items) {
  return copy_every_level<ZeroSuppressed>(f, items, Skipped::is_zero, true);
}

Diagram sets_within(const Diagram& f, std::span<const std::int32_t> costs, std::int32_t budget) {
  if (f.is_constant()) return Diagram::constant(f.store(), f.root == 1 && budget >= 0);
  const Diagram costed = with_cost_ranges(f, costs);
  BudgetRule rule{{{f.root}, budget}, {0}};
  for (const Level level : f.support()) rule.costs.push_back(costs[level - 1]);
  return sweep_by_rule<ZeroSuppressed>(rule, Operands<Costed, 1>({&costed}));
}

}  // namespace bddstream::sweep
