#pragma once

#include <vector>

#include "libproblem/test_patterns/wiring.hpp"

namespace bddstream::test_patterns {

struct Fault {
  Line line;
  bool stuck_at = false;
};

/// Faults that have the same tests. The first is the one nearest to the outputs.
using FaultClass = std::vector<Fault>;

/// Both stuck-at faults of every stem and every branch, in the order of the nets. A fault at a
/// simple gate's pin that decides the gate's value is in one class with the gate's own.
std::vector<FaultClass> collapse_faults(const Wiring& wiring);

}  // namespace bddstream::test_patterns
