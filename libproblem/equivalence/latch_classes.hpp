#pragma once

// Pairs latches by their behaviour. It is van Eijk's register correspondence (C. A. J. van Eijk,
// "Sequential equivalence checking based on structural similarities", IEEE Transactions on CAD,
// 2000): assume that the latches of each class are equal, and split the classes whose next values
// then differ, until none does. Here the result is only a candidate, which a miter has to confirm.

#include <optional>
#include <span>
#include <vector>

#include "libproblem/equivalence/lowered_pair.hpp"

namespace bddstream::equivalence {

struct BehaviouralPairs {
  std::vector<LatchPair> pairs;
  bool is_unique = true;  ///< Otherwise some latches behave alike, and are paired in file order.
};

/// Extends `known` to all latches, of which the circuits must have equally many. Nothing if some
/// latch is left without a partner. `ports` pairs the circuits' own inputs.
///
/// Whether a partner is inverted is read from a random run. In it, the latches of the second
/// circuit that have no start value start at `second_start`, and those of the first at 0.
std::optional<BehaviouralPairs> pair_by_behaviour(const LoweredPair& circuits,
                                                  const PortPairs& ports,
                                                  std::span<const LatchPair> known,
                                                  bool second_start);

}  // namespace bddstream::equivalence
