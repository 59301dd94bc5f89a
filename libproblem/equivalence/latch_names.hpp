#pragma once

#include <cstdint>
#include <vector>

#include "libproblem/equivalence/ports.hpp"

namespace bddstream::equivalence {

enum class NamesFirst : std::uint8_t { nets, instances };

/// Pairs the latches that have a name in common: that of the state, of a net that copies or inverts
/// it, or of the instance. Where those disagree, `priority` decides.
std::vector<LatchPair> pair_by_names(const network::Netlist& first, const network::Netlist& second,
                                     NamesFirst priority);

}  // namespace bddstream::equivalence
