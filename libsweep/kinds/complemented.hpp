#pragma once

#include <algorithm>
#include <atomic>
#include <span>

#include "libsweep/engine/concepts.hpp"

namespace bddstream::sweep {

/// BDDs with complement edges (Brace, Rudell and Bryant, DAC 1990). The flag is the complement, and
/// no low edge has it, so an edge's flag is its value at all zeros.
template <class W>
struct Complemented {
  using Word = W;
  using Edge = Word;
  using Node = sweep::Node<Word>;
  using Weight = Unweighted;
  using Label = Unweighted;
  static constexpr Skipped kSkipped = Skipped::is_free;

  static Word target(Edge edge) { return edge; }
  static Node children(const Node& node) { return node; }
  static Edge follow(Edge result, bool flag, Weight /*weight*/) {
    return result ^ Word { flag };
  }
  static Edge edge_to(Word target, bool flag, Label /*label*/) {
    return target ^ Word { flag };
  }

  static Reduced<Node, Label> reduce(Edge low, Edge high) {
    const Word flag = low & 1;
    return {{low ^ flag, high ^ flag}, low == high, static_cast<unsigned>(flag)};
  }

  /// On a quantified level, replaces each pair by its OR where that is one of the two, or true.
  void simplify(Level level, std::span<Node> pairs) const {
    if (!std::ranges::binary_search(quantified, level)) return;
    bool drops_nodes = false;
    for (Node& pair : pairs) {
      const Word lower = std::min(pair[0], pair[1]);
      const Word upper = std::max(pair[0], pair[1]);
      if (lower == 0) {
        pair = {upper, upper};
      } else if (lower == 1 || (lower ^ upper) == 1) {
        drops_nodes |= upper > 1;
        pair = {1, 1};
      }
    }
    if (drops_nodes) has_garbage->store(true, std::memory_order_relaxed);
  }

  std::span<const Level> quantified = {};    ///< Ascending.
  std::atomic<bool>* has_garbage = nullptr;  ///< Set if quantifying may leave unreachable nodes.
};

}  // namespace bddstream::sweep
