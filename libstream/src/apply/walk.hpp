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
    return split_with_cache(f);
  }

  /// An unread operand below the level is one whose header lacks it. The low branch reads it, and
  /// the high branch finds it in the operand's archive.
  Handle split_unread(const Edges& f) {
    const Level level = writer_.next_level();
    writer_.open();
    Edges branch = f;
    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].level() != level) return;
      if (!f[at].is_unread()) operand.prefetch_cofactors(f[at]);
      branch[at] = f[at].is_unread() ? operand.low(f[at]) : operand.low_cofactor(f[at]);
    });
    writer_.set_low(visit(branch));

    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].level() != level) {
        branch[at] = f[at].is_unread() ? operand.last() : f[at];
      } else {
        branch[at] = f[at].is_unread() ? operand.high(f[at]) : operand.high_cofactor(f[at]);
      }
    });
    const Handle result = writer_.close(visit(branch));

    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].is_unread() && f[at].level() == level) operand.close(f[at]);
    });
    return result;
  }

  /// A look-up costs a cache miss, and is left out while some operand has come down nothing but
  /// unshared nodes since the last one: the work that it could save is then bounded by that
  /// operand's tree. `in_tree` has a bit for each such operand.
  template <bool high>
  [[gnu::always_inline]] Handle visit_stored(const Edges& parents, Level level,
                                             std::uint64_t in_tree) {
    Edges f = parents;
    for_each_operand([&](std::size_t at, Reader& operand) {
      const bool moves = f[at].level() == level;
      if (moves) f[at] = high ? operand.high_cofactor(f[at]) : operand.low_cofactor(f[at]);
      in_tree &= ~(static_cast<std::uint64_t>(!moves || operand.is_shared(f[at])) << at % 64);
    });
    const Logic::Value value = simplifier_.simplify(f, [&](std::size_t at) { f[at] = Edge(); });
    if (value != Logic::Value::open) return Handle::constant(value == Logic::Value::one);
    return in_tree == 0 ? split_with_cache(f) : split_stored(f, in_tree);
  }

  /// Many constant operands have too many combinations to serve as keys. What they have left of the
  /// operation stands in for them.
  [[gnu::always_inline]] OneEach<std::uint32_t> keys_of(const Edges& f) {
    auto keys = one_each<std::uint32_t>();
    for_each_operand([&](std::size_t at, const Reader& operand) {
      keys[at] = Count == std::dynamic_extent && f[at].is_constant() ? 0 : operand.key(f[at]);
      operand.prefetch_cofactors(f[at]);
    });
    if constexpr (Count == std::dynamic_extent) {
      keys.insert(keys.end(), logic_.residue().begin(), logic_.residue().end());
    }
    return keys;
  }

  Handle split_with_cache(const Edges& f) {
    const auto keys = keys_of(f);
    if (std::ranges::find(keys, Reader::kNoKey) != keys.end())
      return split_stored(f, all_operands());
    if (const Handle known = cache_.find(keys); writer_.alive(known)) return known;
    const Handle result = split_stored(f, all_operands());
    if (cache_.has_turned_over()) [[unlikely]]
      review_cache();
    cache_.insert(keys, result);
    return result;
  }

  Handle split_stored(const Edges& f, std::uint64_t in_tree) {
    ++stored_splits_;
    Level level = kConstantLevel;
    for_each_operand([&](std::size_t at, const Reader& operand) {
      level = std::min(level, f[at].level());
      operand.prefetch_cofactors(f[at]);
    });
    return writer_.node(
        level, [&] { return visit_stored<false>(f, level, in_tree); },
        [&] { return visit_stored<true>(f, level, in_tree); });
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

  [[nodiscard]] std::uint64_t all_operands() const {
    return UINT64_MAX >> (64 - std::min<std::size_t>(operands_.size(), 64));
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
  std::uint64_t wraps_ = 0;
  std::uint64_t stored_splits_ = 0;  // Since the cache was last reviewed.
  std::uint64_t nodes_at_review_ = 0;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::detail
