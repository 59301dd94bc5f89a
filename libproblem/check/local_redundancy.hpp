#pragma once

#include <vector>

#include "libproblem/check/faults.hpp"

namespace bddstream::check {

/// Proves faults redundant from the gates around them alone, whatever the size of the circuit.
///
/// A window is a set of gates, taken as a circuit: the nets that enter it are free inputs, and
/// those that leave it are outputs. If a fault never changes one of those outputs, its effect never
/// leaves the window. The converse does not hold, so a failed proof says nothing.
class LocalRedundancy {
 public:
  explicit LocalRedundancy(const Wiring& wiring);

  [[nodiscard]] bool proves(const Fault& fault) const;

 private:
  [[nodiscard]] std::vector<network::NetId> window_around(network::NetId centre,
                                                          std::size_t size) const;
  [[nodiscard]] bool is_redundant_in(const std::vector<network::NetId>& window, Fault fault) const;

  const Wiring& wiring_;
  std::vector<std::vector<network::NetId>> fanins_;  // These two link source nets only.
  std::vector<std::vector<network::NetId>> fanouts_;
};

}  // namespace bddstream::check
