#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "libproblem/equivalence/ports.hpp"

namespace bddstream::equivalence {

/// A difference between two paired latches that shows without looking at any function.
struct LatchDifference {
  std::string name;
  std::string partner;
  std::string property;  ///< "reset", "edge" or "clock".
  std::pair<std::string, std::string> values;
};

struct LatchComparison {
  std::vector<LatchDifference> differences;

  /// The pairs that agree only because one of the two has no start value.
  std::size_t open_starts = 0;
};

LatchComparison compare_latches(const network::Netlist& first, const network::Netlist& second,
                                const PortPairs& pairs);

/// Whether both latches state their clocks and one of those is not simply an input, so that the
/// clocks have to be compared as functions.
bool has_derived_clock(const network::Netlist& first, const network::Netlist& second,
                       const LatchPair& pair);

}  // namespace bddstream::equivalence
