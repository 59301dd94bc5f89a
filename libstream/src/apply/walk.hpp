#pragma once

#include <algorithm>
#include <span>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "one_each.hpp"
#include "simplifier.hpp"
#include "stored_walk.hpp"

namespace bddstream::detail {

/// The depth-first walk of apply over `Count` operands, which may be std::dynamic_extent.
///
/// While any operand is unread, the walk follows the brackets one level at a time, and cannot come
/// back. Once all are stored StoredWalk takes over.
template <std::size_t Count, class View>
class Walk {
 public:
  Walk(std::span<Reader> operands, const Logic& logic, Writer& writer, CacheLimit cache)
      : operands_(operands),
        writer_(writer),
        simplifier_(logic),
        stored_walk_(operands_, logic, writer, cache) {}

  Handle run(std::span<const Edge> roots) {
    Edges f = one_each<Edge, Count>(operands_.size());
    std::ranges::copy(roots, f.begin());
    return visit(f);
  }

 private:
  using Edges = OneEach<Edge, Count>;

  /// Reads through every unread edge in `f`.
  [[gnu::always_inline]] Handle visit(Edges& f) {
    const Logic::Value value = simplifier_.simplify(f, [&](std::size_t at) {
      if (f[at].is_unread()) operands_[at].skim(f[at]);
      f[at] = Edge();
    });
    if (value != Logic::Value::open) return Handle::constant(value == Logic::Value::one);
    return std::ranges::any_of(f, &Edge::is_unread) ? split_unread(f) : stored_walk_.run(f);
  }

  /// An unread operand below the level is one whose header lacks it. The low branch reads it, and
  /// the high branch finds it in the operand's archive.
  Handle split_unread(const Edges& f) {
    const Level level = writer_.next_level();
    writer_.open();
    Edges low = f;
    Edges high = f;
    for_each_operand<Count>(
        operands_, [&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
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

    for_each_operand<Count>(
        operands_, [&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
          if (!f[at].is_unread()) return;
          high[at] = f[at].level() == level ? operand.high(f[at]) : operand.ended(f[at]);
        });
    const Handle result = writer_.close(visit(high));

    for_each_operand<Count>(
        operands_, [&](std::size_t at, Reader & operand) __attribute__((always_inline)) {
          if (f[at].is_unread() && f[at].level() == level) operand.close(f[at]);
        });
    return result;
  }

  std::span<Reader, Count> operands_;
  Writer& writer_;
  Simplifier<Count> simplifier_;
  StoredWalk<Count, View> stored_walk_;
};

}  // namespace bddstream::detail
