#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

// The TupleRules of BDDs.
namespace bddstream::sweep {

/// Any function of N operands, given as a truth table. What each combination of constant operands
/// leaves of it is worked out beforehand.
template <class Word, std::size_t N>
class TableRule {
 public:
  using Key = std::array<Word, N>;

  /// Without `moves_signs` no request stands for a complement, as quantifiers need.
  TableRule(std::uint8_t table, bool moves_signs) : table_(table), moves_signs_(moves_signs) {
    for (unsigned state = 0; state < kStates; ++state) add_rule(state);
  }

  [[gnu::always_inline]] Word normalise(Key& key) const {
    Word state = 0;
    for (std::size_t at = N; at-- > 0;) state = 3 * state + std::min<Word>(key[at], kOpen);
    Word sign = complements_ >> state & 1;
    for (std::size_t at = 0; at < N; ++at) {
      const Word moved = key[at] & moves_sign_[at] >> state & 1;
      const Word kept = -(stays_open_[at] >> state & 1);
      key[at] = ((key[at] ^ moved) & kept) | (becomes_true_[at] >> state & 1);
      sign ^= moved;
    }
    return sign;
  }

 private:
  /// A state has a digit to base 3 for each operand: its value, or this.
  static constexpr unsigned kOpen = 2;
  static constexpr unsigned kStates = N == 2 ? 9 : 27;
  static constexpr unsigned kRows = 1 << N;
  static constexpr unsigned kTrue = (1 << kRows) - 1;

  static unsigned digit(unsigned state, unsigned operand) {
    return (operand == 0 ? state : operand == 1 ? state / 3 : state / 9) % 3;
  }

  /// The truth table whose row r is row `source(r)` of `table`.
  template <class Source>
  static unsigned permute(unsigned table, Source source) {
    unsigned result = 0;
    for (unsigned row = 0; row < kRows; ++row) result |= (table >> source(row) & 1) << row;
    return result;
  }

  static unsigned negate_operand(unsigned table, unsigned operand) {
    return permute(table, [&](unsigned row) { return row ^ 1U << operand; });
  }

  [[nodiscard]] unsigned residue(unsigned state) const {
    return permute(table_, [&](unsigned row) {
      for (unsigned at = 0; at < N; ++at) {
        if (digit(state, at) != kOpen) row = (row & ~(1U << at)) | digit(state, at) << at;
      }
      return row;
    });
  }

  /// All states with one residue become the first of them, in which only the operands that matter
  /// are open.
  void add_rule(unsigned state) {
    const Word bit = Word{1} << state;
    const unsigned left = residue(state);
    complements_ |= left == kTrue ? bit : 0;
    if (left == 0 || left == kTrue) return;
    const unsigned twin = moves_signs_ ? left ^ kTrue : left;
    unsigned first = 0;
    while (residue(first) != left && residue(first) != twin) ++first;
    complements_ |= residue(first) != left ? bit : 0;
    for (unsigned at = 0; at < N; ++at) {
      stays_open_[at] |= digit(first, at) == kOpen ? bit : 0;
      becomes_true_[at] |= digit(first, at) == 1 ? bit : 0;
      moves_sign_[at] |= moves_signs_ && negate_operand(left, at) == twin ? bit : 0;
    }
  }

  std::uint8_t table_;
  bool moves_signs_;

  // Sets of states, a bit for each: a look-up that vectors can do.
  Word complements_ = 0;
  Key stays_open_{};
  Key becomes_true_{};
  Key moves_sign_{};
};

/// The OR of two edges of one function. An edge alone is asked for as the pair of itself, which is
/// what every request is above the level that is being quantified.
template <class Word>
class UnionRule {
 public:
  using Key = std::array<Word, 2>;

  /// Edges below `first_kept` lead only to levels that are quantified, and so are as good as true.
  /// Of those below `first_quantified` nothing is quantified, unless the first kind exists.
  UnionRule(Word first_kept, Word first_quantified, bool has_quantified_bottom)
      : first_kept_(first_kept), first_signed_(has_quantified_bottom ? 0 : first_quantified) {}

  [[gnu::always_inline]] Word normalise(Key& key) const {
    const Word upper = std::max(key[0], key[1]);
    const Word least = std::min(key[0], key[1]);
    const Word lower = least | (upper & mask(least == 0));
    const bool is_true = (lower - 1 < first_kept_ - 1) | ((upper ^ lower) == 1);
    const Word sign = upper & static_cast<Word>((upper == lower) & (upper < first_signed_));
    key = {(upper ^ sign) & ~mask(is_true), (lower ^ sign) & ~mask(is_true)};
    return sign | static_cast<Word>(is_true);
  }

 private:
  static Word mask(bool condition) { return -static_cast<Word>(condition); }

  Word first_kept_;
  Word first_signed_;
};

}  // namespace bddstream::sweep
