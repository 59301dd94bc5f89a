#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "libproblem/network/netlist.hpp"

namespace bddstream::reach {

/// Places among the inputs, or the outputs, of a first and a second netlist.
using Partners = std::span<const std::pair<std::size_t, std::size_t>>;

/// Two circuits that run on the same inputs, each with its own latches, under the constraints of
/// both. Each pair of outputs has a bad state, with the first's name: both are specified, and
/// differ. The latches' names begin with "A." and "B.".
network::Netlist side_by_side(const network::Netlist& first, const network::Netlist& second,
                              Partners inputs, Partners outputs);

}  // namespace bddstream::reach
