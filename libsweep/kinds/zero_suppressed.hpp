#pragma once

#include "libsweep/engine/concepts.hpp"

namespace bddstream::sweep {

/// Zero-suppressed diagrams of families of sets (Minato, DAC 1993). Terminal 0 is the empty family,
/// and terminal 1 holds only the empty set. No other edge has a flag.
template <class W>
struct ZeroSuppressed {
  using Word = W;
  using Edge = Word;
  using Node = sweep::Node<Word>;
  using Weight = Unweighted;
  using Label = Unweighted;
  static constexpr Skipped kSkipped = Skipped::is_zero;

  static Word target(Edge edge) { return edge; }
  static Node children(const Node& node) { return node; }
  static Edge edge_to(Word target, bool /*flag*/, Label /*label*/) { return target; }
  static Reduced<Node, Label> reduce(Edge low, Edge high) { return {{low, high}, high == 0}; }

  static Edge follow(Edge result, bool flag, Weight /*weight*/) {
    assert(!flag || result == 0);
    return result | Word{flag};
  }
};

}  // namespace bddstream::sweep
