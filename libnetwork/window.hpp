#pragma once

#include <cstdint>
#include <vector>

#include "libnetwork/simulation.hpp"

namespace bddstream::network {

/// Proves two signals equal from the gates just below them, whatever the size of the network.
///
/// A window is those gates, and its leaves are the nodes that enter it. Signals that have one truth
/// table over the leaves are equal. The converse does not hold, since the leaves may depend on each
/// other, so a failed proof says nothing. The network may grow between proofs.
class WindowProver {
 public:
  explicit WindowProver(const Network& network);

  bool proves_equal(Signal a, Signal b);

  /// The gates on the longest path from a variable.
  std::uint32_t depth(Signal signal);

 private:
  struct Mark {
    std::uint32_t depth = 0;
    std::uint8_t sides = 0;  ///< A bit for each of the two signals that it feeds in the window.
    bool is_inner = false;
  };

  void catch_up();
  void start(Signal a, Signal b);
  void reach(Node node, std::uint8_t sides);
  [[nodiscard]] unsigned new_leaves(Node leaf) const;
  [[nodiscard]] Node best_leaf() const;
  void expand(Node leaf);
  bool tables_agree(Signal a, Signal b);

  const Network& network_;
  std::vector<Mark> marks_;
  std::vector<Node> leaves_;
  std::vector<Node> inner_;  // Ascending.
  std::vector<Block> values_;
  std::vector<Block> columns_;  // For each leaf, its values in the first block of the table.
};

}  // namespace bddstream::network
