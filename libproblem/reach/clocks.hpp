#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>

#include "libnetwork/netlist.hpp"

namespace bddstream::reach {

/// A circuit, with the name of its file for messages.
struct Source {
  const network::Netlist& netlist;
  const std::string& file;
};

/// Places among the inputs, or the outputs, of a first and a second netlist.
using Partners = std::span<const std::pair<std::size_t, std::size_t>>;

/// Throws an Error that names the latches, unless all take their values on one edge of one input.
void require_one_clock(Source circuit);

/// The same for two circuits together. Clocks of different names count as one if neither has a
/// partner among the other circuit's inputs.
void require_one_clock(Source first, Source second, Partners inputs);

}  // namespace bddstream::reach
