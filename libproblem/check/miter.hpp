#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "libproblem/network/netlist.hpp"

namespace bddstream::check {

enum class Matching : std::uint8_t { by_name, by_position };

struct MiterSide {
  const network::Netlist& netlist;
  std::string file;  ///< For messages.
};

/// Two circuits on one set of inputs, which have the names and the order of the first.
struct Miter {
  /// For each output of the first circuit, an output that is true where that one and its partner
  /// are both specified and differ.
  network::Netlist netlist;

  /// The two outputs behind each of those, as nets of the miter.
  std::vector<std::array<network::Port, 2>> pairs;

  /// True where any output is.
  network::NetId any_difference = 0;
};

/// Throws an Error that lists the ports without a partner.
Miter make_miter(const MiterSide& first, const MiterSide& second, Matching matching);

}  // namespace bddstream::check
