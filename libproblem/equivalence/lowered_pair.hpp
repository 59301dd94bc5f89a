#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "libnetwork/network.hpp"
#include "libproblem/equivalence/ports.hpp"

namespace bddstream::equivalence {

/// What acts on a latch besides its next value. The clock is given so that its rising edge acts.
enum class Control : std::uint8_t { clock, set, clear };

inline constexpr std::array kControls{Control::clock, Control::set, Control::clear};

/// The control of the partner that does the same to the value that both stand for.
constexpr Control counterpart(Control control, bool inverted) {
  if (!inverted || control == Control::clock) return control;
  return control == Control::set ? Control::clear : Control::set;
}

/// Two circuits, each lowered once, to be joined under any pairing of their latches.
struct LoweredPair {
  LoweredPair(const Side& first, const Side& second, unsigned jobs);

  [[nodiscard]] const network::Netlist& netlist(std::size_t side) const {
    return sides[side]->netlist;
  }

  /// A control's place among the values of a network, which start with the outputs.
  [[nodiscard]] std::size_t place(std::size_t side, std::size_t latch, Control control) const {
    return netlist(side).outputs().size() + kControls.size() * latch +
           static_cast<std::size_t>(control);
  }

  std::array<const Side*, 2> sides;
  std::array<network::Network, 2>
      networks;  ///< With two roots for each value: see output_network().
};

}  // namespace bddstream::equivalence
