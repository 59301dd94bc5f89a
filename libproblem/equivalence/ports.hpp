#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::equivalence {

/// One of two circuits that are compared.
struct Side {
  network::Netlist netlist;
  std::string file;  ///< For messages.
  bool is_verilog = false;
};

enum class Matching : std::uint8_t { by_name, by_position };

/// Whether states, next states and AIGER's properties are ports like the others.
enum class Latches : std::uint8_t { paired, apart };

/// A latch of the first circuit and its partner in the second, by their places among the latches.
struct LatchPair {
  std::size_t first = 0;
  std::size_t second = 0;
  bool inverted = false;  ///< The partner stores the complement.

  bool operator==(const LatchPair&) const = default;
};

/// Positions in the first netlist and in the second, in the order of the first.
struct PortPairs {
  std::vector<std::pair<std::size_t, std::size_t>> inputs;
  std::vector<std::pair<std::size_t, std::size_t>> outputs;

  /// The latches whose states are among the inputs above.
  std::vector<LatchPair> latches = {};
};

/// Throws an Error that sums up the ports without a partner. A supply needs none. Nor does an input
/// that only clocks, unless latches are paired and the other circuit states its clocks too.
///
/// The ports of the latches in `known` are paired whatever their names or positions are.
PortPairs match_ports(const Side& first, const Side& second, Matching matching, Latches latches,
                      std::span<const LatchPair> known = {});

}  // namespace bddstream::equivalence
