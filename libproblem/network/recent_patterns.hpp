#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "libproblem/network/sat.hpp"
#include "libproblem/network/simulation.hpp"

namespace bddstream::network {

/// Counterexamples that do not fill a block yet. One is too little to simulate a whole network for,
/// so a node is evaluated only when it is asked about. The network may grow.
class RecentPatterns {
 public:
  explicit RecentPatterns(const Network& network);

  [[nodiscard]] bool is_empty() const { return used_ == 0; }
  [[nodiscard]] bool is_full() const { return used_ == Block::kPatterns; }

  bool tell_apart(Signal a, Signal b) { return !is_empty() && value(a) != value(b); }

  /// Adds a solver's pattern under which the signals differ, and some that differ from it in one of
  /// the variables that matter. Nets that are hard to tell apart come in families, such as the
  /// outputs of a decoder, which those neighbours split.
  void add(const ConeEncoder& solution, Signal a, Signal b);

  /// Gives a block for each variable, and starts anew.
  std::vector<Block> take();

 private:
  Block value(Signal signal);

  const Network& network_;
  RandomPatterns random_{1};
  std::vector<Block> values_;
  std::vector<std::uint64_t> versions_;  // A gate's value holds if this is version_.
  std::uint64_t version_ = 0;
  std::size_t used_ = 0;
  std::vector<Node> path_;
};

}  // namespace bddstream::network
