#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "libnetwork/network.hpp"
#include "libproblem/equivalence/ports.hpp"

namespace bddstream::equivalence {

/// Two circuits on one set of inputs, which have the names and the order of the first.
struct Miter {
  /// Its roots are the differences, and after them the first circuit's outputs that may differ.
  network::Network network;

  std::vector<std::string> input_names;
  std::vector<std::pair<std::string, std::string>> output_names;

  bool has_latches = false;
  std::vector<LatchDifference> latch_differences;

  [[nodiscard]] std::size_t outputs() const { return output_names.size(); }

  /// True where an output and its partner are both specified and differ.
  [[nodiscard]] network::Signal difference(std::size_t output) const {
    return network.roots[output];
  }
  [[nodiscard]] network::Signal first_value(std::size_t output) const {
    return network.roots[outputs() + output];
  }
};

/// Throws as match_ports() does.
Miter make_miter(const Side& first, const Side& second, Matching matching, unsigned jobs = 1);

}  // namespace bddstream::equivalence
