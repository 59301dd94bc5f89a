#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bddstream/header.hpp"
#include "tape.hpp"

namespace bddstream::sweep {

/// An edge is twice a node's ID, plus 1 if it is complemented; ID 0 is false. A sweep works on
/// edges of 32 bits where the IDs allow, and otherwise of 64.
using Narrow = std::uint32_t;
using Wide = std::uint64_t;

/// The low and the high edge.
template <class Word>
using Node = std::array<Word, 2>;

/// The nodes of a function, one level to a row, on one tape from the bottom row up.
///
/// IDs rise in the same order, so the greater of two edges is never the lower. Each row starts a
/// new page of IDs, which lets a small table tell an edge's row.
class Rows {
 public:
  static constexpr int kPageBits = 12;

  /// Row 0 is the constant's, and has no nodes.
  Rows(Store& store, bool is_wide);

  /// Makes a row of the nodes that were appended to tape() since the last.
  void end_row(std::uint64_t width);
  RawTape& tape() { return tape_; }
  [[nodiscard]] Store& store() const { return tape_.store(); }

  [[nodiscard]] std::uint32_t count() const { return starts_.size() - 1; }
  [[nodiscard]] std::uint64_t size() const { return starts_.back().place; }
  /// These two are also good for the row that comes next.
  [[nodiscard]] std::uint64_t first_id(std::uint32_t row) const { return starts_[row].id; }
  [[nodiscard]] std::uint64_t first_place(std::uint32_t row) const { return starts_[row].place; }
  [[nodiscard]] std::uint64_t width(std::uint32_t row) const {
    return first_place(row + 1) - first_place(row);
  }

  static std::size_t page_of(Wide edge) { return edge >> (kPageBits + 1); }
  [[nodiscard]] std::span<const std::uint32_t> row_of_page() const { return row_of_page_; }
  [[nodiscard]] std::uint32_t row_of(Wide edge) const { return row_of_page_[page_of(edge)]; }
  /// Where the node is among all, from 0.
  [[nodiscard]] std::uint64_t place_of(Wide edge) const {
    const Start& start = starts_[row_of(edge)];
    return (edge >> 1) - start.id + start.place;
  }

  [[nodiscard]] bool needs_wide_edges() const;

  /// Copies nodes from `place` on, at whichever width they are stored.
  template <class Word>
  void load(std::uint64_t place, std::span<Node<Word>> nodes) const;

  template <class Visit>
  void for_each_node(std::uint32_t row, Visit visit) const {
    const auto scan = [&]<class Word>(Word) {
      for (Scanner<Node<Word>> nodes(tape_, first_place(row), first_place(row + 1));
           !nodes.done();) {
        for (const auto [low, high] : nodes.next_batch()) visit(Node<Wide>{low, high});
      }
    };
    is_wide_ ? scan(Wide{}) : scan(Narrow{});
  }

  /// One node with the sign of its edge. It may cost a system call, so it is for single paths.
  [[nodiscard]] Node<Wide> children(Wide edge) const;

 private:
  struct Start {
    std::uint64_t id;
    std::uint64_t place;
  };

  RawTape tape_;
  bool is_wide_;
  std::vector<Start> starts_;
  std::vector<std::uint32_t> row_of_page_{0};
};

/// A function as rows of nodes, which copies share and nothing changes.
///
/// What a sweep makes is reduced: the root reaches every node, no two are equal, and no low edge is
/// complemented, so an edge's sign is its value at all zeros. What comes from a stream may be none
/// of that, and is good only as an operand and for counting.
struct Diagram {
  std::shared_ptr<Rows> rows;
  std::vector<Level> levels{kConstantLevel};  ///< By row, and so descending.
  Wide root = 0;

  static Diagram constant(Store& store, bool value);
  static Diagram variable(Store& store, Level level);

  [[nodiscard]] Store& store() const { return rows->store(); }
  [[nodiscard]] std::uint64_t size() const { return rows->size(); }
  [[nodiscard]] bool is_constant() const { return root <= 1; }
  [[nodiscard]] Level level_of(Wide edge) const { return levels[rows->row_of(edge)]; }
  [[nodiscard]] std::span<const Level> support() const { return std::span(levels).subspan(1); }

  /// `level` is not below the edge's own.
  [[nodiscard]] Node<Wide> cofactors(Wide edge, Level level) const {
    return level_of(edge) == level ? rows->children(edge) : Node<Wide>{edge, edge};
  }

  /// The value at the end of one path. `goes_high` is asked at each node on it, with its level and
  /// its low child.
  template <class Choose>
  bool follow(Choose goes_high) const {
    Wide edge = root;
    while (edge > 1) {
      const auto [low, high] = rows->children(edge);
      edge = goes_high(level_of(edge), low) ? high : low;
    }
    return edge != 0;
  }

  Diagram operator^(bool complement) const { return {rows, levels, root ^ Wide{complement}}; }
  Diagram operator~() const { return *this ^ true; }
};

}  // namespace bddstream::sweep
