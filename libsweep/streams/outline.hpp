#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "libsweep/streams/serialise.hpp"
#include "libsweep/streams/write.hpp"

namespace bddstream::sweep {

/// What is left to write, as whole subtrees from left to right. Each is the next child of the
/// writer's, once nodes have been opened down to its depth.
class Outline {
 public:
  /// For a number stream, `f` is the shape of `number`, which is otherwise null.
  Outline(const Diagram& f, const NumberDiagram* number, detail::Splice& splice,
          const std::optional<Assignment>& until)
      : f_(f), number_(number), splice_(splice) {
    const detail::Path path = splice.resume();
    if (splice.root() || (until && !precedes(*assignment_at(path), *until))) return;
    std::span<const Level> ones = until ? *until : std::span<const Level>();
    bool is_on_border = until.has_value();  // Whether the path so far is also that of `until`.
    std::optional<Piece> border;
    Piece here{{f.root, 0}, number != nullptr ? std::optional(number->offset) : std::nullopt};
    for (const detail::Path::Turn& turn : path.turns) {
      const std::array<Piece, 2> halves = halves_of(here.subtree, turn.level);
      here = halves[turn.is_high ? 1 : 0];
      if (!is_on_border) {
        if (!turn.is_high) add(halves[1]);
      } else if (ones.front() == turn.level) {
        ones = ones.subspan(1);
        is_on_border = turn.is_high;
        if (!is_on_border) border = halves[1];
      }
    }
    is_on_border ? void(border = here) : add(here);
    std::ranges::reverse(subtrees_);
    std::ranges::reverse(weights_);
    if (border) add_up_to(*border, ones);
  }

  [[nodiscard]] std::span<const Subtree> subtrees() const { return subtrees_; }

  /// The weight that the writer is waiting for, if any, before it opens nodes for a subtree.
  [[nodiscard]] std::optional<Int128> weight_before(std::size_t subtree) const {
    return weights_[subtree];
  }

 private:
  struct Piece {
    Subtree subtree;
    std::optional<Int128> weight;
  };

  [[nodiscard]] std::array<Piece, 2> halves_of(Subtree parent, Level level) const {
    const std::uint32_t depth = parent.depth + 1;
    if (number_ == nullptr) {
      const auto [low, high] = f_.cofactors(parent.edge, level);
      return {Piece{{low, depth}, {}}, Piece{{high, depth}, {}}};
    }
    const EdgeValued::Node node = number_->node_at(parent.edge, level);
    return {Piece{{node.children[0], depth}, {}}, Piece{{node.children[1], depth}, node.weight}};
  }

  void add(const Piece& piece) {
    subtrees_.push_back(piece.subtree);
    weights_.push_back(piece.weight);
  }

  /// The part of a subtree that is to the left of an assignment. A weight waits for the first
  /// subtree below it.
  void add_up_to(Piece here, std::span<const Level> ones) {
    while (!ones.empty()) {
      const Level level = splice_.level_at(here.subtree.depth + 1);
      assert(level <= ones.front());
      const std::array<Piece, 2> halves = halves_of(here.subtree, level);
      here.subtree = halves[0].subtree;
      if (level != ones.front()) continue;
      add(std::exchange(here, halves[1]));
      ones = ones.subspan(1);
    }
  }

  const Diagram& f_;
  const NumberDiagram* number_;
  detail::Splice& splice_;
  std::vector<Subtree> subtrees_;
  std::vector<std::optional<Int128>> weights_;
};

}  // namespace bddstream::sweep
