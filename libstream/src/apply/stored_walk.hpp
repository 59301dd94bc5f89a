#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "../tuning.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "one_each.hpp"
#include "operation_cache.hpp"
#include "simplifier.hpp"

namespace bddstream::detail {

struct CacheLimit {
  std::size_t bytes;
  bool may_give_up;  ///< Whether to hand over once that has proved far too little.
};

/// Apply where every operand is constant or in its reader's table. It is the textbook recursion,
///
///     visit(f): if the cache has f, that; else writer.node(top level, visit(low), visit(high))
///
/// with two changes, both made because a look-up is a cache miss and costs more than all the rest.
///
/// Look-ups are left out where they cannot hit. If one operand has come down nothing but nodes with
/// a single parent since the last look-up, these operands can be reached only through that one.
///
/// A step where both results are open is a fork; one where a result is constant is a link. In the
/// BDD of a constraint nearly every step is a link. A chain of links is followed in a loop and
/// stacked in links_, and nothing is written until its end. So a look-up on a chain need not be
/// waited for: it is prefetched and noted in misses_, and the walk goes on. It is read at the next
/// look-up or at the end of the chain, and on a hit the links below it are dropped. Once the chain
/// is written, each miss is cached with the result of its link.
///
/// Both stacks hold the chains of all open calls, outermost first, and misses_ ascends by link. A
/// call leaves them as it found them.
template <std::size_t Count, class View>
class StoredWalk {
 public:
  StoredWalk(std::span<Reader, Count> operands, const Logic& logic, Writer& writer,
             CacheLimit cache)
      : operands_(operands),
        views_(one_each<View, Count>(operands.size())),
        writer_(writer),
        simplifier_(logic),
        logic_(logic),
        cache_(operands.size() + logic.gates(), cache.bytes),
        may_give_up_(cache.may_give_up),
        wrap_registration_(writer.on_wrap([this] { cache_.clear(); })) {}

  /// `f` has been simplified, and its result is open.
  Handle run(const OneEach<Edge, Count>& f) {
    forget_wrapped_keys();
    Refs refs = one_each<Ref, Count>(f.size());
    for (std::size_t at = 0; at < f.size(); ++at) {
      views_[at] = View(operands_[at]);
      refs[at] = View::ref(f[at]);
    }
    return visit(refs, 0);
  }

 private:
  using Value = Logic::Value;
  using Ref = typename View::Ref;
  using Refs = OneEach<Ref, Count>;
  using Keys = OneEach<std::uint32_t, Count>;

  /// What a failed look-up gives. A std::optional would be passed through memory, and stall there.
  static constexpr Handle kUnknown = Handle::temporary();

  /// A bit for each operand that has come down nothing but unshared nodes since the last look-up.
  /// While there is one, look-ups are left out: that operand's tree bounds the work they could
  /// save.
  using InTree = std::uint32_t;
  static constexpr InTree kEveryOperand = UINT32_MAX;
  static constexpr InTree bit_of(std::size_t operand) { return operand < 32 ? 1U << operand : 0; }

  struct Split {
    Level level;
    Refs low;
    Refs high;
    Value low_value;
    Value high_value;

    /// Two comparisons would be merged into one wide load, which stalls on the narrow stores.
    [[nodiscard]] bool is_fork() const { return std::min(low_value, high_value) == Value::open; }
  };

  using Link = Writer::Link;

  /// A link that was looked up in vain, and whose result is to be cached.
  struct Miss {
    Keys keys;
    std::size_t link;
  };

  [[gnu::always_inline]] Handle visit(const Refs& f, InTree in_tree) {
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          in_tree &= view.is_shared(f[at]) ? ~bit_of(at) : kEveryOperand;
        });
    if (in_tree != 0) return write(f, in_tree);
    const Keys keys = keys_of(f);
    if (const Handle known = find(keys); known != kUnknown) return known;
    const Handle result = write(f, all_operands());
    remember(keys, result);
    return result;
  }

  Handle write(const Refs& f, InTree in_tree) {
    if (gives_up_) [[unlikely]]
      throw Stopped(kOutgrown);
    const Split split = split_top(f);
    return split.is_fork() ? write_fork(f, split, in_tree) : write_chain(f);
  }

  [[gnu::always_inline]] Handle write_fork(const Refs& f, const Split& split, InTree in_tree) {
    ++splits_;
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          in_tree &= view.level(f[at]) == split.level ? kEveryOperand : ~bit_of(at);
        });
    if (Count != std::dynamic_extent) cache_.prefetch(keys_of(split.high));
    return writer_.node(
        split.level, [&]() __attribute__((always_inline)) { return visit(split.low, in_tree); },
        [&]() __attribute__((always_inline)) { return visit(split.high, in_tree); });
  }

  Handle write_chain(const Refs& top) {
    const std::size_t first = links_.size();
    const Handle below = follow_chain(top);
    const std::span<Link> links = std::span(links_).subspan(first);
    splits_ += links.size();
    const bool at_once = below != kUnknown && writer_.has_room_for_chain(links.size());
    const Handle result = at_once ? writer_.chain(links, below) : write_by_link(top, first, below);
    while (has_miss_from(first)) remember_last_miss();
    links_.resize(first);
    return result;
  }

  /// Adds links, and gives the result below the last, or kUnknown with the operands there in fork_.
  [[gnu::always_inline]] Handle follow_chain(Refs f) {
    const std::size_t first = links_.size();
    for (Level above = top_level(f);;) {
      const Split split = split_top(f);
      if (split.is_fork()) {
        fork_ = f;
        return cut_at_last_miss(first, kUnknown);
      }
      if ((split.level ^ std::exchange(above, split.level)) >= tuning::kChainBand) {
        if (const Handle known = cut_at_last_miss(first, kUnknown); known != kUnknown) return known;
        cache_.prefetch(misses_.emplace_back(Miss{keys_of(f), links_.size()}).keys);
      }
      const bool goes_high = split.low_value != Value::open;
      Link& link = links_.emplace_back();
      link.level = split.level;
      link.has_constant_low = goes_high;
      link.constant = (goes_high ? split.low_value : split.high_value) == Value::one;
      if (goes_high && split.high_value != Value::open) {
        return cut_at_last_miss(first, Handle::constant(split.high_value == Value::one));
      }
      for_each_operand<Count>(f, [&](std::size_t at, Ref& operand) {
        operand = goes_high ? split.high[at] : split.low[at];
      });
    }
  }

  /// The last look-up has had time to arrive. If it hits after all, its link and those below go.
  [[gnu::always_inline]] Handle cut_at_last_miss(std::size_t first, Handle otherwise) {
    if (!has_miss_from(first)) return otherwise;
    const Handle known = find(misses_.back().keys);
    if (known == kUnknown) return otherwise;
    links_.resize(misses_.back().link);
    misses_.pop_back();
    return known;
  }

  /// For a chain that ends in a fork, or whose nodes may get no IDs and have to be repeated.
  Handle write_by_link(const Refs& top, std::size_t first, Handle below) {
    for (const Link& link : std::span(links_).subspan(first)) {
      writer_.open(link.level);
      if (link.has_constant_low) writer_.set_low(Handle::constant(link.constant));
    }
    if (below == kUnknown) below = write(Refs(fork_), 0);
    for (std::size_t at = links_.size(); at-- > first;) {
      const Link link = links_[at];
      if (!link.has_constant_low) writer_.set_low(below);
      below = writer_.close(link.has_constant_low ? below : Handle::constant(link.constant),
                            [&] { return write(descend(top, at - first), 0); });
      links_[at].result = below;
      if (has_miss_from(at)) remember_last_miss();
    }
    return below;
  }

  /// Repeats are rare, so a link's operands are found again rather than kept.
  Refs descend(Refs f, std::size_t links) {
    for (; links > 0; --links) {
      const Split split = split_top(f);
      f = split.low_value == Value::open ? split.low : split.high;
    }
    return f;
  }

  [[nodiscard]] bool has_miss_from(std::size_t link) const {
    return !misses_.empty() && misses_.back().link >= link;
  }

  [[gnu::always_inline]] void remember_last_miss() {
    assert(misses_.back().link < links_.size());
    remember(misses_.back().keys, links_[misses_.back().link].result);
    misses_.pop_back();
  }

  [[nodiscard, gnu::always_inline]] Level top_level(const Refs& f) const {
    Level level = kConstantLevel;
    for_each_operand<Count>(views_, [&](std::size_t at, const View& view) {
      level = std::min(level, view.level(f[at]));
    });
    return level;
  }

  [[gnu::always_inline]] Split split_top(const Refs& f) {
    Split split{top_level(f), f, f, Value::open, Value::open};
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          if (view.level(f[at]) != split.level) return;
          const auto [low, high] = view.cofactors(f[at]);
          split.low[at] = low;
          split.high[at] = high;
        });
    split.low_value = simplify(split.low);
    split.high_value = simplify(split.high);
    return split;
  }

  [[nodiscard]] InTree all_operands() const { return bit_of(operands_.size()) - 1; }

  [[gnu::always_inline]] Value simplify(Refs& f) {
    return simplifier_.simplify(f, [&](std::size_t at) { f[at] = Ref(); });
  }

  /// Many constant operands have too many combinations to serve as keys. What they have left of the
  /// operation stands in for them.
  [[gnu::always_inline]] Keys keys_of(const Refs& f) {
    Keys keys = one_each<std::uint32_t, Count>(f.size());
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          keys[at] = Count == std::dynamic_extent && f[at].bits() <= 1 ? 0 : view.key(f[at]);
        });
    if constexpr (Count == std::dynamic_extent) {
      simplifier_.simplify(f, [](std::size_t) {});
      keys.insert(keys.end(), logic_.residue().begin(), logic_.residue().end());
    }
    return keys;
  }

  [[nodiscard, gnu::always_inline]] Handle find(const Keys& keys) const {
    const Handle known = cache_.find(keys);
    return writer_.alive(known) ? known : kUnknown;
  }

  [[gnu::always_inline]] void remember(const Keys& keys, Handle result) {
    if (std::ranges::find(keys, Reader::kNoKey) != keys.end()) return;
    if (cache_.has_turned_over()) [[unlikely]]
      review_cache();
    cache_.insert(keys, result);
  }

  /// A cache larger than the processor's makes every look-up slow. It is worth that only if much of
  /// the walk is finding nodes that were written already.
  void review_cache() {
    const std::uint64_t nodes = writer_.progress().nodes;
    const bool is_repeating = splits_ > tuning::kSplitsForANode * (nodes - nodes_at_review_);
    const std::size_t bytes = cache_.bytes();
    if (is_repeating || bytes < tuning::kProcessorCache) cache_.grow();
    const bool is_in_vain = splits_ > tuning::kSplitsInVain * (nodes - nodes_at_review_);
    splits_in_vain_ += is_in_vain && cache_.bytes() == bytes ? splits_ : 0;
    gives_up_ =
        may_give_up_ && splits_in_vain_ > tuning::kPatience + tuning::kSplitsForANode * nodes;
    splits_ = 0;
    nodes_at_review_ = nodes;
  }

  /// Nothing is read while all operands are stored, so this check on the way in is enough.
  void forget_wrapped_keys() {
    std::uint64_t wraps = 0;
    for (const Reader& operand : operands_) wraps += operand.wraps();
    if (std::exchange(wraps_, wraps) != wraps) [[unlikely]]
      cache_.clear();
  }

  std::span<Reader, Count> operands_;
  OneEach<View, Count> views_;
  Writer& writer_;
  Simplifier<Count> simplifier_;
  const Logic& logic_;
  OperationCache<Count> cache_;
  bool may_give_up_;
  bool gives_up_ = false;    // At the start of the next subtree, where the writer can be resumed.
  std::vector<Link> links_;  // Of every chain that the walk is in.
  std::vector<Miss> misses_;
  Refs fork_;  // Where the chain that was followed last ends.
  std::uint64_t wraps_ = 0;
  std::uint64_t splits_ = 0;  // Since the cache was last reviewed.
  std::uint64_t nodes_at_review_ = 0;
  std::uint64_t splits_in_vain_ = 0;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::detail
