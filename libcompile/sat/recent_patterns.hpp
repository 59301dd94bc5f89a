#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "libnetwork/simulation.hpp"

namespace bddstream::sat {

/// Counterexamples that do not fill a block yet. One is too little to simulate a whole network for,
/// so a node is evaluated only when it is asked about. The network may grow.
class RecentPatterns {
 public:
  explicit RecentPatterns(const network::Network& network);

  [[nodiscard]] bool is_empty() const { return used_ == 0; }
  [[nodiscard]] bool is_full() const { return used_ == network::Block::kPatterns; }

  bool tell_apart(network::Signal a, network::Signal b) {
    return !is_empty() && value(a) != value(b);
  }

  /// Adds a solver's pattern under which the signals differ, and some that differ from it in one of
  /// the variables that matter. Nets that are hard to tell apart come in families, such as the
  /// outputs of a decoder, which those neighbours split.
  void add(const network::Cube& solution, network::Signal a, network::Signal b);

  /// Gives a block for each variable, and starts anew.
  std::vector<network::Block> take();

 private:
  network::Block value(network::Signal signal);

  const network::Network& network_;
  network::RandomPatterns random_{1};
  std::vector<network::Block> values_;
  std::vector<std::uint64_t> versions_;  // A gate's value holds if this is version_.
  std::uint64_t version_ = 0;
  std::size_t used_ = 0;
  std::vector<network::Node> path_;
};

}  // namespace bddstream::sat
