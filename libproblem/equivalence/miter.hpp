#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "libnetwork/network.hpp"
#include "libproblem/equivalence/latch_differences.hpp"
#include "libproblem/equivalence/lowered_pair.hpp"

namespace bddstream::equivalence {

/// Two circuits on one set of inputs, which have the names and the order of the first.
struct Miter {
  /// Its roots are the differences, and after them the first circuit's outputs that may differ.
  network::Network network;

  std::vector<std::string> input_names;
  std::vector<std::pair<std::string, std::string>> output_names;

  /// How many of the outputs, at the end, are clocks, sets and clears of latches. Those that are
  /// the same gates in both circuits are left out, and those that latches share are there once.
  std::size_t controls = 0;

  bool has_latches = false;
  LatchComparison latches;

  [[nodiscard]] std::size_t outputs() const { return output_names.size(); }

  /// True where an output and its partner are both specified and differ.
  [[nodiscard]] network::Signal difference(std::size_t output) const {
    return network.roots[output];
  }
  [[nodiscard]] network::Signal first_value(std::size_t output) const {
    return network.roots[outputs() + output];
  }
};

Miter join(const LoweredPair& circuits, const PortPairs& pairs);

}  // namespace bddstream::equivalence
