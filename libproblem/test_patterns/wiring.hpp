#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::test_patterns {

/// A place that can be stuck: a whole net, or one branch of a net that has several.
struct Line {
  enum class Place : std::uint8_t { stem, pin, port };

  network::NetId net = 0;
  Place place = Place::stem;
  network::NetId gate = 0;  ///< The gate that a pin belongs to.
  std::uint32_t index = 0;  ///< Which of the gate's pins, or which of the circuit's outputs.
};

/// A netlist seen as its source drew it. A gate of the source is a
/// named net together with the nameless nets that feed it. Don't-care logic is no part of it.
class Wiring {
 public:
  explicit Wiring(const network::Netlist& netlist);

  [[nodiscard]] const network::Netlist& netlist() const { return netlist_; }

  /// Whether the net is an input, an output or has a name.
  [[nodiscard]] bool is_source_net(network::NetId net) const {
    return net < netlist_.input_count() || !ports_[net].empty() || !netlist_[net].name.empty();
  }

  /// Whether the gate is one AND, OR or XOR, rather than a cover or an expression.
  [[nodiscard]] bool is_simple(network::NetId gate) const;

  /// The nets that make up the gate, in order, itself last.
  [[nodiscard]] std::vector<network::NetId> parts(network::NetId gate) const;

  /// The net at each pin: the fanins of a simple gate, or else each source net that it reads, once.
  [[nodiscard]] std::vector<network::NetId> pins(network::NetId gate) const;

  /// The positions of the outputs that are this net.
  [[nodiscard]] std::span<const std::uint32_t> ports(network::NetId net) const {
    return ports_[net];
  }

 private:
  const network::Netlist& netlist_;
  std::vector<std::vector<std::uint32_t>> ports_;
};

}  // namespace bddstream::test_patterns
