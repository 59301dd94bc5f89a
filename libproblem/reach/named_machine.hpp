#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "libnetwork/netlist.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// A machine with all that reports need of its source, so that no netlist has to be kept.
struct NamedMachine {
  Machine machine;
  /// What must never be true: a root for each, over the machine's variables.
  network::Network properties;
  std::vector<std::string> property_names;
  std::vector<std::string> variable_names;  ///< In the order of a Pattern.
  std::vector<bool> only_clocks;            ///< Likewise.
  bool has_asynchronous_latch = false;

  /// The places of the properties that fail at these values of the variables.
  [[nodiscard]] std::vector<std::size_t> failing(const network::Pattern& step) const;
};

/// Input i of the netlist is variable i + 1, and the latches keep their order. The properties are
/// the outputs that are marked as bad states, or else the plain ones. Throws an Error that names
/// `file` unless all latches take their values at the same moments.
NamedMachine make_machine(const network::Netlist& netlist, const std::string& file);

/// Places among the inputs, or the outputs, of a first and a second netlist.
using Partners = std::span<const std::pair<std::size_t, std::size_t>>;

/// Two circuits that run on the same inputs and clock, each with its own latches, under the
/// constraints of both. Each pair of outputs is a property, with the first's name: both are
/// specified, and differ. The latches' names begin with "A." and "B.".
NamedMachine side_by_side(const network::Netlist& first, const std::string& first_file,
                          const network::Netlist& second, const std::string& second_file,
                          Partners inputs, Partners outputs);

}  // namespace bddstream::reach
