#pragma once

#include <span>

#include "libproblem/network/netlist.hpp"
#include "libproblem/network/network.hpp"

namespace bddstream::network {

/// The network whose roots are `nets`, with input i as variable i + 1 unless `fixed` fixes it.
///
/// Wide gates become balanced trees. Parities, multiplexers and majorities that the netlist spells
/// out in simpler gates are recognised, so a full adder is three gates however it was written.
Network lower(const Netlist& netlist, std::span<const NetId> nets, const Cube& fixed = {});

/// The two steps of lower(), for a caller that joins networks between them.
Network two_input_network(const Netlist& netlist, std::span<const NetId> nets,
                          const Cube& fixed = {});
Network with_shapes_recognised(const Network& network);

}  // namespace bddstream::network
