#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <type_traits>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "operation_cache.hpp"
#include "simplifier.hpp"

namespace bddstream::detail {

/// The depth-first walk of apply over `Count` operands, which may be std::dynamic_extent.
///
/// While any operand is unread, the walk follows the brackets one level at a time, and cannot come
/// back. Once all are stored it is the usual recursion with a cache.
template <std::size_t Count>
class Walk {
 public:
  Walk(std::span<Reader> operands, const Logic& logic, Writer& writer, std::size_t cache_bytes)
      : operands_(operands),
        writer_(writer),
        simplifier_(logic),
        logic_(logic),
        cache_(operands.size() + logic.gates(), cache_bytes),
        wrap_registration_(writer.on_wrap([this] { cache_.clear(); })) {}

  Handle run(std::span<const Edge> roots) {
    Edges f = one_each<Edge>();
    std::ranges::copy(roots, f.begin());
    return visit(f);
  }

 private:
  static constexpr std::uint32_t kLookUpsInAReview = 4096;

  template <class T>
  using OneEach = std::conditional_t<Count == std::dynamic_extent, std::vector<T>,
                                     std::array<T, Count == std::dynamic_extent ? 0 : Count>>;
  using Edges = OneEach<Edge>;

  template <class T>
  [[nodiscard]] OneEach<T> one_each() const {
    if constexpr (Count == std::dynamic_extent) return std::vector<T>(operands_.size());
    return {};
  }

  /// Unrolled where the count is fixed, which gives each operand branches of its own to predict.
  template <class Step>
  [[gnu::always_inline]] void for_each_operand(Step step) {
    if constexpr (Count == std::dynamic_extent) {
      for (std::size_t at = 0; at < operands_.size(); ++at) step(at, operands_[at]);
    } else {
      [&]<std::size_t... At>(std::index_sequence<At...>) __attribute__((always_inline)) {
        (step(At, operands_[At]), ...);
      }
      (std::make_index_sequence<Count>());
    }
  }

  /// Reads through every unread edge in `f`.
  [[gnu::always_inline]] Handle visit(Edges& f) {
    const Logic::Value value = simplifier_.simplify(f, [&](std::size_t at) {
      if (f[at].is_unread()) operands_[at].skim(f[at]);
      f[at] = Edge();
    });
    if (value != Logic::Value::open) return Handle::constant(value == Logic::Value::one);
    if (std::ranges::any_of(f, &Edge::is_unread)) return split_unread(f);
    forget_wrapped_keys();
    return split_with_cache(f, top_level(f));
  }

  /// An unread operand below the level is one whose header lacks it. The low branch reads it, and
  /// the high branch finds it in the operand's archive.
  Handle split_unread(const Edges& f) {
    const Level level = writer_.next_level();
    writer_.open();
    Edges low = f;
    Edges high = f;
    for_each_operand([&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
      if (f[at].level() != level) return;
      if (f[at].is_unread()) {
        low[at] = operand.low(f[at]);
      } else {
        const Cofactors children = operand.cofactors(f[at]);
        low[at] = children.low;
        high[at] = children.high;
      }
    });
    writer_.set_low(visit(low));

    for_each_operand([&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
      if (!f[at].is_unread()) return;
      high[at] = f[at].level() == level ? operand.high(f[at]) : operand.ended(f[at]);
    });
    const Handle result = writer_.close(visit(high));

    for_each_operand([&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
      if (f[at].is_unread() && f[at].level() == level) operand.close(f[at]);
    });
    return result;
  }

  /// A look-up costs a cache miss. It is left out while some operand has come down nothing but
  /// unshared nodes since the last one, as the work that it could save is then bounded by that
  /// operand's tree; and it waits for the next band of levels.
  struct SinceLookUp {
    std::uint32_t in_tree;  ///< A bit for each such operand.
    Level level;
  };

  [[gnu::always_inline]] Handle visit_stored(Edges& f, SinceLookUp since) {
    const Logic::Value value = simplifier_.simplify(f, [&](std::size_t at) { f[at] = Edge(); });
    if (value != Logic::Value::open) return Handle::constant(value == Logic::Value::one);
    for_each_operand([&](std::size_t at, const Reader& operand) __attribute__((always_inline)) {
      since.in_tree &= ~(static_cast<std::uint32_t>(operand.is_shared(f[at])) << at % 32);
    });
    const Level level = top_level(f);
    const bool is_due = since.in_tree == 0 && (level ^ since.level) >= band_;
    return is_due ? split_with_cache(f, level) : split_stored(f, level, since);
  }

  [[gnu::always_inline]] static Level top_level(const Edges& f) {
    Level level = kConstantLevel;
    for (const Edge edge : f) level = std::min(level, edge.level());
    return level;
  }

  /// Many constant operands have too many combinations to serve as keys. What they have left of the
  /// operation stands in for them.
  [[gnu::always_inline]] OneEach<std::uint32_t> keys_of(const Edges& f) {
    auto keys = one_each<std::uint32_t>();
    for_each_operand([&](std::size_t at, const Reader& operand) {
      keys[at] = Count == std::dynamic_extent && f[at].is_constant() ? 0 : operand.key(f[at]);
    });
    if constexpr (Count == std::dynamic_extent) {
      keys.insert(keys.end(), logic_.residue().begin(), logic_.residue().end());
    }
    return keys;
  }

  Handle split_with_cache(const Edges& f, Level level) {
    const SinceLookUp afresh{all_operands(), level};
    const auto keys = keys_of(f);
    if (std::ranges::find(keys, Reader::kNoKey) != keys.end())
      return split_stored(f, level, afresh);
    if (++look_ups_ == kLookUpsInAReview) [[unlikely]]
      review_band();
    if (const Handle known = cache_.find(keys); writer_.alive(known)) {
      ++hits_;
      return known;
    }
    const Handle result = split_stored(f, level, afresh);
    if (cache_.has_turned_over()) [[unlikely]]
      review_cache();
    cache_.insert(keys, result);
    return result;
  }

  Handle split_stored(const Edges& f, Level level, SinceLookUp since) {
    ++stored_splits_;
    Edges low = f;
    Edges high = f;
    for_each_operand([&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
      if (f[at].level() == level) {
        const Cofactors children = operand.cofactors(f[at]);
        low[at] = children.low;
        high[at] = children.high;
        operand.prefetch_cofactors(low[at]);
        operand.prefetch_cofactors(high[at]);
      } else {
        since.in_tree &= ~(1U << at % 32);
      }
    });
    return writer_.node(
        level, [&]() __attribute__((always_inline)) { return visit_stored(low, since); },
        [&]() __attribute__((always_inline)) { return visit_stored(high, since); });
  }

  /// Wide bands find a result a few steps late, which is cheaper while most look-ups fail.
  void review_band() {
    constexpr Level kWidestBand = 8;
    if (hits_ < look_ups_ / 4) band_ = std::min(2 * band_, kWidestBand);
    if (hits_ > look_ups_ / 5 * 2) band_ = std::max<Level>(band_ / 2, 1);
    look_ups_ = hits_ = 0;
  }

  /// A cache larger than the processor's makes every look-up slow. It is worth that only if much of
  /// the walk is finding nodes that were written already.
  void review_cache() {
    constexpr std::size_t kProcessorCache = std::size_t{256} << 10;
    constexpr std::uint64_t kSplitsForANode = 2;
    const std::uint64_t nodes = writer_.progress().nodes;
    const bool is_repeating = stored_splits_ > kSplitsForANode * (nodes - nodes_at_review_);
    if (is_repeating || cache_.bytes() < kProcessorCache) cache_.grow();
    stored_splits_ = 0;
    nodes_at_review_ = nodes;
  }

  [[nodiscard]] std::uint32_t all_operands() const {
    return UINT32_MAX >> (32 - std::min<std::size_t>(operands_.size(), 32));
  }

  /// Nothing is read while all operands are stored, so this check on the way in is enough.
  void forget_wrapped_keys() {
    std::uint64_t wraps = 0;
    for (const Reader& operand : operands_) wraps += operand.wraps();
    if (std::exchange(wraps_, wraps) != wraps) [[unlikely]]
      cache_.clear();
  }

  std::span<Reader, Count> operands_;
  Writer& writer_;
  Simplifier<Count> simplifier_;
  const Logic& logic_;
  OperationCache<Count> cache_;
  Level band_ = 1;  // A power of two.
  std::uint32_t look_ups_ = 0;
  std::uint32_t hits_ = 0;
  std::uint64_t wraps_ = 0;
  std::uint64_t stored_splits_ = 0;  // Since the cache was last reviewed.
  std::uint64_t nodes_at_review_ = 0;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::detail
