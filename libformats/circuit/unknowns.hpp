#pragma once

#include <span>

#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {

/// Adds three-valued simulation to a netlist in which some constants stand for x. Each of the
/// values that an x feeds gets a don't care, which is true where the value is x.
void add_unknown_conditions(Netlist& netlist, std::span<network::Value> values);

}  // namespace bddstream::circuit
