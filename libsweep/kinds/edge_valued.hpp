#pragma once

#include <algorithm>

#include "bddstream/int128.hpp"
#include "libsweep/engine/concepts.hpp"

namespace bddstream::sweep {

/// Edge-valued diagrams of integer functions (Lai and Sastry, DAC 1992). A function's value is the
/// sum of the weights on its path. There is one terminal, and no low edge has a weight. Each node
/// knows its least and greatest value, by which an operation can settle a request early.
struct EdgeValued {
  using Word = Wide;
  using Weight = Int128;

  /// The function is `offset` plus that of the target, whose values lie in [least, greatest].
  struct Label {
    Weight offset;
    Weight least;
    Weight greatest;
  };
  struct Edge : Label {
    Word target;
  };
  struct Node {
    std::array<Word, 2> children;
    Weight weight;  ///< Of the high edge.
    Weight least;
    Weight greatest;
  };
  static constexpr Skipped kSkipped = Skipped::is_free;

  static Word target(const Edge& edge) { return edge.target; }
  static std::array<Word, 2> children(const Node& node) { return node.children; }
  static Edge edge_to(Word target, bool /*flag*/, const Label& label) { return {label, target}; }

  static Edge follow(Edge result, bool /*flag*/, Weight weight) {
    result.offset = checked_add(result.offset, weight);
    return result;
  }

  static Reduced<Node, Label> reduce(const Edge& low, const Edge& high) {
    const Weight weight = checked_add(high.offset, -low.offset);
    const Weight least = std::min(low.least, checked_add(weight, high.least));
    const Weight greatest = std::max(low.greatest, checked_add(weight, high.greatest));
    return {.node = {{low.target, high.target}, weight, least, greatest},
            .is_redundant = low.target == high.target && weight == 0,
            .label = {low.offset, least, greatest}};
  }
};

}  // namespace bddstream::sweep
