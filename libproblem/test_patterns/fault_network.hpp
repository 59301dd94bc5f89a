#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bddstream/detail/lists.hpp"
#include "libnetwork/network.hpp"
#include "libproblem/test_patterns/faults.hpp"

namespace bddstream::test_patterns {

/// A circuit as a network in which every line that can be stuck is a node of its own: nothing is
/// shared or simplified, and a branch is a buffer. A root is false where its output is unspecified,
/// and no fault reaches the logic that says so. So a test is a pattern that changes a root.
class FaultNetwork {
 public:
  /// A fault is known by the place of its class.
  FaultNetwork(const Wiring& wiring, std::span<const FaultClass> classes);

  [[nodiscard]] const network::Network& network() const { return network_; }
  [[nodiscard]] std::size_t fault_count() const { return sites_.size(); }

  /// The signal that the fault holds at false.
  [[nodiscard]] network::Signal site(std::size_t fault) const { return sites_[fault]; }

  [[nodiscard]] bool is_root(network::Node node) const { return is_root_[node]; }

  /// The gates that read the node and lead to a root.
  [[nodiscard]] std::span<const network::Node> readers(network::Node node) const {
    return readers_[node];
  }

  /// The first node that all paths from this one to the roots go through, or else the network's
  /// size.
  [[nodiscard]] network::Node dominator(network::Node node) const { return dominators_[node]; }

  /// The node and all that it feeds on its way to the roots, ascending.
  [[nodiscard]] std::vector<network::Node> fanout_cone(network::Node node) const;

 private:
  void find_readers();
  void find_dominators();

  network::Network network_;
  std::vector<network::Signal> sites_;
  std::vector<bool> is_root_;
  detail::Lists<network::Node> readers_;
  std::vector<network::Node> dominators_;
};

}  // namespace bddstream::test_patterns
