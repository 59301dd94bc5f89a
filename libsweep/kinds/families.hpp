#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "libsweep/storage/diagram.hpp"

// The operations on zero-suppressed diagrams that take one sweep. The items of a set are levels.
// Operands need not be reduced, and results are.
namespace bddstream::sweep {

/// Which sets of two families an operation keeps. Bit 1 is for those only in the first, bit 2 for
/// those only in the second, and bit 3 for those in both.
enum class SetOperation : std::uint8_t {
  difference = 0b0010,
  symmetric_difference = 0b0110,
  intersection = 0b1000,
  union_of = 0b1110,
};

constexpr bool keeps(SetOperation operation, bool in_first, bool in_second) {
  return (static_cast<unsigned>(operation) >> ((in_first ? 1 : 0) + (in_second ? 2 : 0)) & 1) != 0;
}

Diagram combine_sets(SetOperation operation, const Diagram& f, const Diagram& g);

/// What becomes of the sets that lack an item, and of those that have it.
struct ItemChange {
  enum Sources : std::uint8_t { none, lacking, having, both };

  Sources without;  ///< The sets that are in the result with the item taken out.
  Sources with;     ///< Those that are in it with the item put in.
};

Diagram change_item(const Diagram& f, Level item, ItemChange change);

// Each of these three is over the levels from 1 to `items`.

/// The BDD whose solutions are the sets.
Diagram sets_to_bdd(const Diagram& f, Level items);
Diagram bdd_to_sets(const Diagram& f, Level items);
/// Each set is replaced by the items that it lacks.
Diagram complement_each_set(const Diagram& f, Level items);

/// The sets that cost at most `budget`. Level l costs costs[l - 1], and no sum leaves 32 bits. A
/// node is requested once for each budget that reaches it and that splits its sets.
Diagram sets_within(const Diagram& f, std::span<const std::int32_t> costs, std::int32_t budget);

}  // namespace bddstream::sweep
