#pragma once

#include <array>
#include <cassert>
#include <type_traits>

#include "unique_table.hpp"

namespace bddstream::sbdd {

/// The meaning of edges: how a function is split at its top level, and put together again in the
/// one form that keeps equal functions equal (Minato, Ishiura and Yajima, section 3).
///
///   bit 0       output inverter; never on a node's low edge
///   bit 1       input inverter; a node's low edge is the smaller of its two
///   bits 32...  variable shifter: the level on a root edge, the distance down inside a node
///
/// With leaves, an edge below 2^16 is a truth table of the last four levels.
template <Edges kEdges, bool kLeaves>
class Graph {
 public:
  static constexpr bool kNegates = kEdges >= Edges::negate;
  static constexpr bool kInverts = kEdges >= Edges::invert;
  static constexpr bool kShifts = kEdges >= Edges::shift;
  static constexpr unsigned kFlagBits = unsigned{kNegates} + unsigned{kInverts};
  static constexpr Index kFirst = kLeaves ? 0x10000 >> kFlagBits : kNegates ? 1 : 2;

  using Word = std::conditional_t<kShifts, std::uint64_t, std::uint32_t>;
  using Table = UniqueTable<Word, kFlagBits, kFirst>;
  struct Children {
    Word low;
    Word high;
  };

  explicit Graph(Level levels) : last_level_(levels) {}

  Table& table() { return table_; }
  [[nodiscard]] const Table& table() const { return table_; }

  static bool is_leaf(Word f) { return f < (Word{kFirst} << kFlagBits); }
  static bool are_tables(Word f, Word g, Word h = 0) { return kLeaves && is_leaf(f | g | h); }

  /// Turns a leaf edge into its truth table and back. As an edge, bit 0 is the value at all zeros
  /// and the other bits are relative to it, so the constants and the inverter are as everywhere.
  static Word recode(Word leaf) { return (leaf & 1) != 0 ? leaf ^ 0xFFFE : leaf; }

  [[nodiscard]] Level level(Word f) const {
    if (kLeaves && is_leaf(f)) return leaf_level(f);
    if constexpr (kShifts) return is_leaf(f) ? kConstantLevel : f >> 32;
    return table_[Table::index_of(f)].level;
  }

  /// The cofactors of a function that is not constant, by its top level.
  [[nodiscard]] Children children(Word f) const {
    assert(f > kTrue);
    if (kLeaves && is_leaf(f)) return leaf_children(f);
    const auto& node = table_[Table::index_of(f)];
    Children result{node.low, node.high};
    if constexpr (kShifts) result = {shifted(node.low, f >> 32), shifted(node.high, f >> 32)};
    if (kInverts && (f & 2) != 0) std::swap(result.low, result.high);
    if constexpr (kNegates) result = {result.low ^ (f & 1), result.high ^ (f & 1)};
    return result;
  }

  /// The cofactors by `top`, which is not below the function's own top level.
  [[nodiscard]] Children cofactors(Word f, Level top) const {
    return level(f) == top ? children(f) : Children{f, f};
  }

  void prefetch(Word f) const { __builtin_prefetch(&table_[Table::index_of(f)]); }

  [[gnu::always_inline]] Word make(Level top, Word low, Word high) {
    assert(top < level(low) && top < level(high));
    if (low == high) return low;
    if (kLeaves && last_level_ - top < kLeafLevels) return make_leaf(top, low, high);
    Word attributes = 0;
    if constexpr (kShifts) {
      attributes = Word{std::exchange(top, 0)};
      low = shifted(low, -attributes);
      high = shifted(high, -attributes);
      attributes <<= 32;
    }
    if (kInverts && (low | 1) > (high | 1)) {
      std::swap(low, high);
      attributes |= 2;
    }
    const Word sign = kNegates ? low & 1 : 0;
    return Word{table_.find_or_add(top, low ^ sign, high ^ sign)} << kFlagBits | attributes | sign;
  }

 private:
  static constexpr Level kLeafLevels = 4;
  /// The rows of a truth table in which the variable `height` levels above the last is 0.
  static constexpr std::array<Word, kLeafLevels> kLowRows = {0x5555, 0x3333, 0x0F0F, 0x00FF};

  static Word shifted(Word f, Word levels) {
    return is_leaf(f) ? f : f + static_cast<Word>(std::uint64_t{levels} << 32);
  }

  [[nodiscard]] Level leaf_level(Word leaf) const {
    const Word rows = recode(leaf);
    for (Level height = kLeafLevels; height-- > 0;) {
      if (((rows ^ (rows >> (1U << height))) & kLowRows[height]) != 0) return last_level_ - height;
    }
    return kConstantLevel;
  }

  [[nodiscard]] Children leaf_children(Word leaf) const {
    const Level height = last_level_ - leaf_level(leaf);
    const unsigned distance = 1U << height;
    const Word low = recode(leaf) & kLowRows[height];
    const Word high = recode(leaf) >> distance & kLowRows[height];
    return {recode(low | low << distance), recode(high | high << distance)};
  }

  [[nodiscard]] Word make_leaf(Level top, Word low, Word high) const {
    const Word low_rows = kLowRows[last_level_ - top];
    return recode((recode(low) & low_rows) | (recode(high) & ~low_rows));
  }

  Table table_;
  Level last_level_;
};

}  // namespace bddstream::sbdd
