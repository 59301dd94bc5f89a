#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "libproblem/reach/clocks.hpp"
#include "libproblem/reach/machine.hpp"
#include "libproblem/reach/start_options.hpp"

namespace bddstream::reach {

/// A machine with all that reports need of its source, so that no netlist has to be kept.
struct NamedMachine {
  Machine machine;
  std::string files;  ///< For messages.
  /// What must never be true: a root for each, over the machine's variables.
  network::Network properties;
  std::vector<std::string> property_names;
  std::vector<std::string> variable_names;  ///< In the order of a Pattern.
  std::vector<bool> only_clocks;            ///< Likewise.

  /// The input that makes a step end without a clock edge. It is allowed only while an asynchronous
  /// set or reset acts, and stands for a pulse between two edges.
  std::optional<Node> no_edge;

  /// The circuit marks no bad states, so its plain outputs are the properties.
  bool checks_outputs = false;

  /// The latches whose next value is sometimes unspecified.
  std::vector<Node> unspecified;

  /// The places of the properties that fail at these values of the variables.
  [[nodiscard]] std::vector<std::size_t> failing(const network::Pattern& step) const;
};

/// Input i of the netlist is variable i + 1, and the latches keep their order. The properties are
/// the outputs that are marked as bad states, or else the plain ones. What is unspecified may have
/// either value: a property then fails, and a latch takes a further input, called "NAME.next".
NamedMachine make_machine(Source circuit, const StartOptions& start = {});

/// What a latch of two compared circuits holds after a step that leaves its next value unspecified.
enum class Unspecified : std::uint8_t {
  as_partner,  ///< What its partner in the other circuit holds, if it has one.
  as_written,  ///< The value that its logic gives there.
  unknown,     ///< An unknown value. Outputs differ only where three-valued simulation shows it.
};

/// Two circuits that are compared, and the ports that correspond.
struct CircuitPair {
  Source first;
  Source second;
  Partners inputs;
  Partners outputs;
};

/// The two run on the same inputs and clock, each with its own latches, under the constraints of
/// both. Each pair of outputs is a property, with the first's name: both are specified, and differ.
/// The latches' names begin with "A." and "B.". Partners without a reset value start alike.
NamedMachine side_by_side(const CircuitPair& pair, const StartOptions& start = {},
                          Unspecified unspecified = Unspecified::as_partner);

}  // namespace bddstream::reach
