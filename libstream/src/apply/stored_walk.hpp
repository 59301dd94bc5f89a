#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "one_each.hpp"
#include "operation_cache.hpp"
#include "simplifier.hpp"

namespace bddstream::detail {

/// Apply where every operand is constant or in its reader's table: the usual recursion with a
/// cache.
///
/// In the BDD of a constraint nearly every node has a constant child. A chain of such nodes is
/// followed in a loop, and nothing is written until its end. So a look-up on a chain need not be
/// waited for: the walk goes on while the entry is fetched, and drops the extra links on a hit.
template <std::size_t Count, class View>
class StoredWalk {
 public:
  StoredWalk(std::span<Reader, Count> operands, const Logic& logic, Writer& writer,
             std::size_t cache_bytes)
      : operands_(operands),
        views_(one_each<View, Count>(operands.size())),
        writer_(writer),
        simplifier_(logic),
        logic_(logic),
        cache_(operands.size() + logic.gates(), cache_bytes),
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

  /// A chain is looked up once in each band of so many levels, a power of two.
  static constexpr Level kBand = 8;
  static constexpr std::size_t kNoLink = SIZE_MAX;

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

    [[nodiscard]] bool is_link() const {
      return (low_value == Value::open) != (high_value == Value::open);
    }
  };

  /// A node with one constant child.
  struct Link {
    Refs f;
    Level level;
    bool has_constant_low;
    bool constant;
    bool is_cached;
  };

  [[gnu::always_inline]] Handle visit(const Refs& f, InTree in_tree) {
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          in_tree &= view.is_shared(f[at]) ? ~bit_of(at) : kEveryOperand;
        });
    if (in_tree != 0) return write(f, in_tree);
    const Keys keys = keys_of(f);
    if (const auto known = find(keys)) return *known;
    const Handle result = write(f, all_operands());
    remember(keys, result);
    return result;
  }

  Handle write(const Refs& f, InTree in_tree) {
    const Split split = split_top(f);
    return split.is_link() ? write_chain(f) : write_fork(f, split, in_tree);
  }

  [[gnu::always_inline]] Handle write_fork(const Refs& f, const Split& split, InTree in_tree) {
    ++splits_;
    for_each_operand<Count>(
        views_, [&](std::size_t at, const View& view) __attribute__((always_inline)) {
          in_tree &= view.level(f[at]) == split.level ? kEveryOperand : ~bit_of(at);
        });
    const auto child = [&](const Refs& refs, Value value) __attribute__((always_inline)) {
      return value == Value::open ? visit(refs, in_tree) : Handle::constant(value == Value::one);
    };
    if (Count != std::dynamic_extent) cache_.prefetch(keys_of(split.high));
    return writer_.node(
        split.level,
        [&]() __attribute__((always_inline)) { return child(split.low, split.low_value); },
        [&]() __attribute__((always_inline)) { return child(split.high, split.high_value); });
  }

  Handle write_chain(Refs f) {
    const std::size_t first = chain_.size();
    const std::optional<Handle> known = follow_chain(f);
    open_links(first);
    Handle result = known ? *known : write(f, 0);
    while (chain_.size() > first) result = close_link(result);
    return result;
  }

  /// Adds links to chain_, and gives what is below the last: a known result, or else `f`.
  [[gnu::always_inline]] std::optional<Handle> follow_chain(Refs& f) {
    std::size_t awaited = kNoLink;
    for (Level above = top_level(f);;) {
      const Split split = split_top(f);
      if (!split.is_link()) return cut_chain_at(awaited);
      const bool starts_band = (split.level ^ std::exchange(above, split.level)) >= kBand;
      if (starts_band) {
        if (const auto known = cut_chain_at(awaited)) return known;
        cache_.prefetch(keys_of(f));
        awaited = chain_.size();
      }
      const bool goes_high = split.high_value == Value::open;
      const Value constant = goes_high ? split.low_value : split.high_value;
      chain_.push_back({f, split.level, goes_high, constant == Value::one, starts_band});
      f = goes_high ? split.high : split.low;
    }
  }

  /// Drops a link and those below it if the cache has its result.
  [[gnu::always_inline]] std::optional<Handle> cut_chain_at(std::size_t link) {
    if (link == kNoLink) return std::nullopt;
    const auto known = find(keys_of(chain_[link].f));
    if (known) chain_.resize(link);
    return known;
  }

  [[gnu::always_inline]] void open_links(std::size_t first) {
    for (const Link& link : std::span(chain_).subspan(first)) {
      writer_.open(link.level);
      if (link.has_constant_low) writer_.set_low(Handle::constant(link.constant));
    }
  }

  [[gnu::always_inline]] Handle close_link(Handle child) {
    const Link link = std::move(chain_.back());
    chain_.pop_back();
    ++splits_;
    if (!link.has_constant_low) writer_.set_low(child);
    const Handle high = link.has_constant_low ? child : Handle::constant(link.constant);
    const Handle result = writer_.close(high, [this, f = link.f] { return write(f, 0); });
    if (link.is_cached) remember(keys_of(link.f), result);
    return result;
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

  [[nodiscard, gnu::always_inline]] std::optional<Handle> find(const Keys& keys) const {
    const Handle known = cache_.find(keys);
    return writer_.alive(known) ? std::optional(known) : std::nullopt;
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
    constexpr std::size_t kProcessorCache = std::size_t{256} << 10;
    constexpr std::uint64_t kSplitsForANode = 2;
    const std::uint64_t nodes = writer_.progress().nodes;
    const bool is_repeating = splits_ > kSplitsForANode * (nodes - nodes_at_review_);
    if (is_repeating || cache_.bytes() < kProcessorCache) cache_.grow();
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
  std::vector<Link> chain_;
  std::uint64_t wraps_ = 0;
  std::uint64_t splits_ = 0;  // Since the cache was last reviewed.
  std::uint64_t nodes_at_review_ = 0;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::detail
