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
        cache_(operands.size(), cache_bytes),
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
      branch[at] = f[at].is_unread() ? operand.low(f[at]) : operand.cofactors(f[at]).low;
    });
    writer_.set_low(visit(branch));

    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].level() != level) {
        branch[at] = f[at].is_unread() ? operand.last() : f[at];
      } else {
        branch[at] = f[at].is_unread() ? operand.high(f[at]) : operand.cofactors(f[at]).high;
      }
    });
    const Handle result = writer_.close(visit(branch));

    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].is_unread() && f[at].level() == level) operand.close(f[at]);
    });
    return result;
  }

  /// The walk can reach `f` a second time only if the step from `parents` took it to a shared node.
  [[gnu::always_inline]] Handle visit_stored(Edges f, const Edges& parents) {
    bool may_return = false;
    const Logic::Value value = simplifier_.simplify(f, [&](std::size_t at) { f[at] = Edge(); });
    if (value != Logic::Value::open) return Handle::constant(value == Logic::Value::one);
    for_each_operand([&](std::size_t at, const Reader& operand) {
      may_return |= f[at] != parents[at] && operand.is_shared(f[at]);
    });
    return may_return ? split_with_cache(f) : split_stored(f);
  }

  Handle split_with_cache(const Edges& f) {
    auto keys = one_each<std::uint32_t>();
    for_each_operand([&](std::size_t at, const Reader& operand) { keys[at] = operand.key(f[at]); });
    if (std::ranges::find(keys, Reader::kNoKey) != keys.end()) return split_stored(f);
    if (const Handle known = cache_.find(keys); writer_.alive(known)) return known;
    const Handle result = split_stored(f);
    cache_.insert(keys, result);
    return result;
  }

  Handle split_stored(const Edges& f) {
    Level level = kConstantLevel;
    for (const Edge edge : f) level = std::min(level, edge.level());
    Edges low = f;
    Edges high = f;
    for_each_operand([&](std::size_t at, Reader& operand) {
      if (f[at].level() != level) return;
      const Cofactors children = operand.cofactors(f[at]);
      low[at] = children.low;
      high[at] = children.high;
    });
    return writer_.node(
        level, [&] { return visit_stored(low, f); }, [&] { return visit_stored(high, f); });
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
  OperationCache<Count> cache_;
  std::uint64_t wraps_ = 0;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::detail
