#pragma once

#include <span>

#include "libproblem/build/network.hpp"
#include "libproblem/circuit/netlist.hpp"

namespace bddstream::build {

/// The network whose roots are `nets`, with input i as variable i + 1 unless `fixed` fixes it.
///
/// Wide gates become balanced trees. Parities, multiplexers and majorities that the netlist spells
/// out in simpler gates are recognised, so a full adder is three gates however it was written.
Network lower(const circuit::Netlist& netlist, std::span<const circuit::NetId> nets,
              const Cube& fixed = {});

}  // namespace bddstream::build
