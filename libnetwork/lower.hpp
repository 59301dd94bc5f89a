#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::network {

/// The network whose roots are `nets`, with input i as variable i + 1 unless `fixed` fixes it.
///
/// Wide gates become balanced trees. Parities, multiplexers and majorities that the netlist spells
/// out in simpler gates are recognised, so a full adder is three gates however it was written.
Network lower(const Netlist& netlist, std::span<const NetId> nets, const Cube& fixed = {});

// For a caller that joins circuits, and so takes the steps of lower() one by one.

/// Two roots for each output, in two-input gates: its value, and where it is unspecified. Two more
/// follow for each of `others`, of which a missing one is false.
Network output_network(const Netlist& netlist, std::span<const std::optional<Value>> others = {});

/// Where an output and its partner are both specified and differ. `first` and `second` are the
/// roots of two output_network()s, as copied into `builder`.
Signal output_difference(NetworkBuilder& builder, std::span<const Signal> first, std::size_t output,
                         std::span<const Signal> second, std::size_t partner);

Network with_shapes_recognised(const Network& network);

}  // namespace bddstream::network
