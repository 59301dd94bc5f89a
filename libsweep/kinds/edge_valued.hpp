#pragma once

#include <algorithm>

#include "bddstream/error.hpp"
#include "libsweep/engine/concepts.hpp"

namespace bddstream::sweep {

/// Edge-valued diagrams of integer functions (Lai and Sastry, DAC 1992). A function's value is the
/// sum of the weights on its path. There is one terminal, and no low edge has a weight. Each node
/// knows its least and greatest value, by which an operation can settle a request early.
struct EdgeValued {
  using Word = Wide;
  using Weight = __int128_t;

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

  static Weight add(Weight a, Weight b) { return exact(__builtin_add_overflow(a, b, &a), a); }
  static Weight subtract(Weight a, Weight b) { return exact(__builtin_sub_overflow(a, b, &a), a); }

  static Word target(const Edge& edge) { return edge.target; }
  static std::array<Word, 2> children(const Node& node) { return node.children; }
  static Edge edge_to(Word target, bool /*flag*/, const Label& label) { return {label, target}; }

  static Edge follow(Edge result, bool /*flag*/, Weight weight) {
    result.offset = add(result.offset, weight);
    return result;
  }

  static Reduced<Node, Label> reduce(const Edge& low, const Edge& high) {
    const Weight weight = subtract(high.offset, low.offset);
    const Weight least = std::min(low.least, add(weight, high.least));
    const Weight greatest = std::max(low.greatest, add(weight, high.greatest));
    return {.node = {{low.target, high.target}, weight, least, greatest},
            .is_redundant = low.target == high.target && weight == 0,
            .label = {low.offset, least, greatest}};
  }

 private:
  static Weight exact(bool has_overflowed, const Weight& result) {
    if (has_overflowed) throw Error("a value needs more than 127 bits");
    return result;
  }
};

}  // namespace bddstream::sweep
