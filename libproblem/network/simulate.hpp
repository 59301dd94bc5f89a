#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libproblem/network/netlist.hpp"

namespace bddstream::network {

/// The values of one net under 64 input patterns, one in each bit.
using Word = std::uint64_t;

/// The value of a gate, given that of each fanin's net.
Word evaluate(const Net& gate, std::span<const Word> fanins);

/// The values of all nets, given those of the inputs.
std::vector<Word> simulate(const Netlist& netlist, std::span<const Word> inputs);

/// The same for a single pattern.
std::vector<bool> simulate(const Netlist& netlist, const std::vector<bool>& inputs);

}  // namespace bddstream::network
