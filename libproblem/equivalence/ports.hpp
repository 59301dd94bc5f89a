#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::equivalence {

/// One of two circuits that are compared.
struct Side {
  network::Netlist netlist;
  std::string file;  ///< For messages.
};

enum class Matching : std::uint8_t { by_name, by_position };

/// Whether states, next states and AIGER's properties are ports like the others.
enum class Latches : std::uint8_t { paired, apart };

/// Positions in the first netlist and in the second, in the order of the first.
struct PortPairs {
  std::vector<std::pair<std::size_t, std::size_t>> inputs;
  std::vector<std::pair<std::size_t, std::size_t>> outputs;
};

/// Throws an Error that sums up the ports without a partner. An input that only clocks needs none.
PortPairs match_ports(const Side& first, const Side& second, Matching matching, Latches latches);

/// Something that two paired latches do not share, and that their next values do not show.
struct LatchDifference {
  std::string name;
  std::string partner;
  std::string property;  ///< "reset", "edge", "clock" or "asynchronous".
  std::pair<std::string, std::string> values;
};

std::vector<LatchDifference> compare_latches(const network::Netlist& first,
                                             const network::Netlist& second,
                                             const PortPairs& pairs);

}  // namespace bddstream::equivalence
