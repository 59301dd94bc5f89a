#pragma once

#include <array>
#include <vector>

#include "libsweep/engine/keyed_product.hpp"
#include "libsweep/kinds/numbers.hpp"

// The rules of the products of edge-valued diagrams. A request stands for a function of its
// targets, and the weight on its arc is added to that. Keys have no padding.
namespace bddstream::sweep {

template <std::size_t N>
using NumberNodes = std::array<const EdgeValued::Node*, N>;

/// The edge that an operand follows from a request: its target and its weight.
struct WeightedEdge {
  Wide target;
  Int128 weight;

  static WeightedEdge from(Wide target, const EdgeValued::Node* node, bool is_high) {
    if (node == nullptr) return {target, 0};
    return {node->children[is_high ? 1 : 0], is_high ? node->weight : 0};
  }
};

/// An Addend, as a rule reads it.
class AddendView {
 public:
  /// `levels` are the sweep's.
  AddendView(const Addend& addend, std::span<const Level> levels)
      : root_{addend.factor == 0 ? 0 : addend.number.graph.root,
              checked_multiply(addend.factor, addend.number.offset)},
        factor_(addend.factor) {
    for (const Level level : levels) {
      const auto fixed = addend.fixed.find(level);
      sides_.push_back(fixed == addend.fixed.end() ? std::array{false, true}
                                                   : std::array{fixed->second, fixed->second});
    }
  }

  [[nodiscard]] WeightedEdge root() const { return root_; }

  [[nodiscard]] WeightedEdge child(Wide target, const EdgeValued::Node* node, LevelIndex level,
                                   bool is_high) const {
    WeightedEdge next = WeightedEdge::from(target, node, sides_[level][is_high ? 1 : 0]);
    if (factor_ != 1) next.weight = checked_multiply(factor_, next.weight);
    return next;
  }

 private:
  WeightedEdge root_;
  Int128 factor_;
  std::vector<std::array<bool, 2>> sides_;  // By level index: the edge that each side takes.
};

/// The sum of N addends. It does not depend on the weights above, so the targets are the key.
template <std::size_t N>
struct SumRule {
  using Weight = Int128;
  struct Key {
    std::array<Wide, N> targets;
  };

  std::array<AddendView, N> addends;

  template <class Next>
  static Request<Key, Weight> request(Next next) {
    Request<Key, Weight> sum;
    for (std::size_t at = 0; at < N; ++at) {
      const WeightedEdge edge = next(at);
      sum.key.targets[at] = edge.target;
      sum.weight = checked_add(sum.weight, edge.weight);
    }
    return sum;
  }

  [[nodiscard]] Request<Key, Weight> root() const {
    return request([&](std::size_t at) { return addends[at].root(); });
  }
  [[nodiscard]] Request<Key, Weight> child(const Key& key, const NumberNodes<N>& nodes,
                                           LevelIndex level, bool is_high) const {
    return request([&](std::size_t at) {
      return addends[at].child(key.targets[at], nodes[at], level, is_high);
    });
  }
};

/// (f + a)(g + b) - ab, for the targets f and g and the offsets a and b.
struct ProductRule {
  using Weight = Int128;
  struct Key {
    std::array<Wide, 2> targets;
    std::array<Int128, 2> offsets;
  };

  Key operands;

  /// Once one factor is a constant, the other's offset no longer matters.
  static Request<Key, Weight> request(Key key, Int128 product_before) {
    const Int128 product = checked_multiply(key.offsets[0], key.offsets[1]);
    for (const int constant : {0, 1}) {
      if (key.targets[constant] != 0) continue;
      key.offsets[1 - constant] = 0;
      if (key.offsets[constant] == 0) key.targets[1 - constant] = 0;
    }
    return {key, false, checked_add(product, -product_before)};
  }

  [[nodiscard]] Request<Key, Weight> root() const { return request(operands, 0); }
  static Request<Key, Weight> child(const Key& key, const NumberNodes<2>& nodes,
                                    LevelIndex /*level*/, bool is_high) {
    Key next{};
    for (const int at : {0, 1}) {
      const WeightedEdge edge = WeightedEdge::from(key.targets[at], nodes[at], is_high);
      next.targets[at] = edge.target;
      next.offsets[at] = checked_add(key.offsets[at], edge.weight);
    }
    return request(next, key.offsets[0] * key.offsets[1]);
  }
};

/// A target and the sum of the weights above it.
struct OffsetKey {
  std::array<Wide, 1> targets;
  std::int64_t factor;  ///< Unless 0, the request is the target times this, and the offset is 0.
  Int128 offset;

  /// The sum is one of the operand's values, and so cannot overflow.
  [[nodiscard]] OffsetKey child(const EdgeValued::Node* node, bool is_high) const {
    const WeightedEdge edge = WeightedEdge::from(targets[0], node, is_high);
    return {{edge.target}, 0, offset + edge.weight};
  }
};

/// r(f + offset) - r(offset), where r multiplies negative values by `slope`: 0 gives the positive
/// part, and -1 the absolute value. Unless a node's bounds settle the sign, each offset gives
/// another function, so few requests are in vain.
struct RectifierRule {
  using Weight = Int128;
  using Key = OffsetKey;

  Key operand;
  int slope;

  [[nodiscard]] Int128 rectified(Int128 value) const { return value < 0 ? slope * value : value; }

  [[nodiscard]] Request<Key, Weight> root() const {
    return {operand, false, rectified(operand.offset)};
  }
  [[nodiscard]] Request<Key, Weight> child(const Key& key, const NumberNodes<1>& nodes,
                                           LevelIndex /*level*/, bool is_high) const {
    std::int64_t factor = key.factor;
    if (factor == 0 && key.offset + nodes[0]->least >= 0) factor = 1;
    if (factor == 0 && key.offset + nodes[0]->greatest <= 0) {
      if (slope == 0) return {};
      factor = slope;
    }
    if (factor != 0) {
      const WeightedEdge edge = WeightedEdge::from(key.targets[0], nodes[0], is_high);
      return {{{edge.target}, factor, 0}, false, factor * edge.weight};
    }
    const Key next = key.child(nodes[0], is_high);
    return {next, false, rectified(next.offset) - rectified(key.offset)};
  }
};

/// Whether f + offset is `bound` or more.
struct AtLeastRule {
  using Weight = Unweighted;
  using Key = OffsetKey;

  Key operand;
  Int128 bound;

  [[nodiscard]] Request<Key, Weight> request(const Key& key) const {
    return {key, key.targets[0] == 0 && key.offset >= bound};
  }

  [[nodiscard]] Request<Key, Weight> root() const { return request(operand); }
  [[nodiscard]] Request<Key, Weight> child(const Key& key, const NumberNodes<1>& nodes,
                                           LevelIndex /*level*/, bool is_high) const {
    if (key.offset + nodes[0]->least >= bound) return {.flag = true};
    if (key.offset + nodes[0]->greatest < bound) return {};
    return request(key.child(nodes[0], is_high));
  }
};

/// "If c + holds then f + lead else g", for the targets c, f and g.
struct ChoiceRule {
  using Weight = Int128;
  struct Key {
    std::array<Wide, 3> targets;
    std::int64_t holds;
    Int128 lead;
  };

  std::array<AddendView, 3> operands;

  template <class Next>
  static Request<Key, Weight> request(const Key& key, Next next) {
    const std::array<WeightedEdge, 3> to{next(0), next(1), next(2)};
    const auto holds = static_cast<std::int64_t>(key.holds + to[0].weight);
    const Int128 then = checked_add(key.lead, to[1].weight);
    if (to[0].target != 0) {
      const Int128 lead = checked_add(then, -to[2].weight);
      return {{{to[0].target, to[1].target, to[2].target}, holds, lead}, false, to[2].weight};
    }
    if (holds != 0) return {{{0, to[1].target, 0}, 1, 0}, false, then};
    return {{{0, 0, to[2].target}, 0, 0}, false, to[2].weight};
  }

  [[nodiscard]] Request<Key, Weight> root() const {
    return request({}, [&](int at) { return operands[at].root(); });
  }
  [[nodiscard]] Request<Key, Weight> child(const Key& key, const NumberNodes<3>& nodes,
                                           LevelIndex level, bool is_high) const {
    return request(key, [&](int at) {
      return operands[at].child(key.targets[at], nodes[at], level, is_high);
    });
  }
};

/// A BDD as a number: an arc to true has the weight 1.
struct IndicatorRule {
  using Weight = Int128;
  struct Key {
    std::array<Wide, 1> targets;
  };

  Wide operand;

  static Request<Key, Weight> request(Wide edge) { return {{{edge}}, false, edge == 1 ? 1 : 0}; }

  [[nodiscard]] Request<Key, Weight> root() const { return request(operand); }
  static Request<Key, Weight> child(const Key& key, const std::array<const Node<Wide>*, 1>& nodes,
                                    LevelIndex /*level*/, bool is_high) {
    return request((*nodes[0])[is_high ? 1 : 0] ^ (key.targets[0] & 1));
  }
};

}  // namespace bddstream::sweep
