#pragma once

#include <optional>
#include <span>
#include <vector>

#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {

/// Adds three-valued simulation to a netlist in which the nets `unknowns` stand for x. For each of
/// `roots` that an x feeds, gives the net that is true where the root is x.
std::vector<std::optional<NetId>> add_unknown_conditions(Netlist& netlist,
                                                         std::span<const NetId> unknowns,
                                                         std::span<const NetId> roots);

}  // namespace bddstream::circuit
