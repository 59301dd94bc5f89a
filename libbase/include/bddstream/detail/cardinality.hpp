#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace bddstream::detail {

/// The cardinality constraint "from `least` to `most` of n operands are true", as a BDD, a gate or
/// a literal of a SAT solver. `choose(i, then, otherwise)` makes one decision on operand i.
///
/// Decisions are made from the last operand to the first, and only for the counts that leave the
/// answer open, so a bound k near either end takes O(n·k) of them. As a BDD this is Kwon's filter
/// function, and as clauses it is Sinz's sequential counter.
template <class Value, class Choose>
Value cardinality(std::size_t n, std::size_t least, std::size_t most, const Value& zero,
                  const Value& one, Choose choose) {
  most = std::min(most, n);
  if (least > most) return zero;

  // The answer is open for counts below `open_end`, unless too few operands are left to take the
  // count to `turning_point`, the least count at which the answer changes.
  const std::size_t open_end = most < n ? most + 1 : least;
  const std::size_t turning_point = least > 0 ? least : most + 1;
  std::vector<Value> row(open_end, zero);  // By the number of true operands among those seen.
  const auto after = [&](std::size_t seen, std::size_t ones) -> const Value& {
    const std::size_t possible = ones + n - seen;
    if (ones > most || possible < least) return zero;
    return ones >= least && possible <= most ? one : row[ones];
  };

  for (std::size_t i = n; i-- > 0;) {
    const std::size_t first = turning_point - std::min(turning_point, n - i);
    for (std::size_t ones = first; ones < std::min(i + 1, open_end); ++ones) {
      row[ones] = choose(i, after(i + 1, ones + 1), after(i + 1, ones));
    }
  }
  return after(0, 0);
}

}  // namespace bddstream::detail
