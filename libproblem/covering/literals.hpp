#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bddstream::covering {

inline constexpr unsigned kMostStrength = 3;

/// Variables count from 0, from the top down.
using Var = std::uint32_t;

/// "This variable has this value": twice the variable, plus the value. `lit ^ 1` is its negation.
using Lit = std::uint32_t;

/// A combination: literals of different variables. Places that are not used hold kNoLit.
using Tuple = std::array<Lit, kMostStrength>;
inline constexpr Lit kNoLit = UINT32_MAX;
inline constexpr Tuple kEmptyTuple{kNoLit, kNoLit, kNoLit};

inline std::span<const Lit> literals_of(const Tuple& tuple) {
  return {tuple.data(), tuple[0] == kNoLit   ? 0U
                        : tuple[1] == kNoLit ? 1U
                        : tuple[2] == kNoLit ? 2U
                                             : 3U};
}

/// A set of literals or of rows, a bit for each. A row is a solution: one literal of each variable.
using Word = std::uint64_t;
using Bits = std::vector<Word>;
inline constexpr std::size_t kWordBits = 64;

constexpr std::size_t words_for(std::size_t bits) {
  return (bits + kWordBits - 1) / kWordBits;
}

inline bool has(std::span<const Word> set, std::size_t member) {
  return (set[member / kWordBits] >> member % kWordBits & 1) != 0;
}

inline void insert(std::span<Word> set, std::size_t member) {
  set[member / kWordBits] |= Word{1} << member % kWordBits;
}

inline void erase(std::span<Word> set, std::size_t member) {
  set[member / kWordBits] &= ~(Word{1} << member % kWordBits);
}

inline bool has_all(std::span<const Word> set, const Tuple& tuple) {
  for (const Lit lit : tuple) {
    if (lit != kNoLit && !has(set, lit)) return false;
  }
  return true;
}

/// The negations of the literals in one word.
constexpr Word negations(Word literals) {
  constexpr Word kEven = 0x5555555555555555;
  return (literals & kEven) << 1 | (literals >> 1 & kEven);
}

/// Calls `visit` with each member in `word`, which is the index-th of its set.
template <class Visit>
void for_each_member(Word word, std::size_t index, Visit visit) {
  for (; word != 0; word &= word - 1) {
    visit(static_cast<std::uint32_t>(index * kWordBits + std::countr_zero(word)));
  }
}

}  // namespace bddstream::covering
