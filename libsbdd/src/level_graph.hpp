#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {

/// A copy of the live graph that is laid out for exchanging adjacent levels: output inverters
/// only, exact reference counts, and a list of nodes for each variable. It has no unique table. An
/// exchange can duplicate only nodes of the upper variable, so a small scratch table is enough.
///
/// The variables that have nodes are its columns; a column's position is its place among them.
class LevelGraph {
 public:
  using Link = std::uint32_t;  ///< Twice an index, plus 1 if complemented. Index 0 is false.
  using Column = std::uint32_t;

  struct Node {
    Link low;
    Link high;
    Column column;
    std::uint32_t references;
  };

  /// All that an exchange changes.
  struct State {
    std::vector<Node> nodes;
    std::vector<Index> free;
    std::vector<std::vector<Index>> members;  ///< By column.
    std::vector<Column> order;                ///< By position.
    std::vector<std::uint32_t> positions;     ///< By column.
  };

  /// Takes every node of an engine with Edges::negate and no leaves. Those that nothing refers to
  /// become further roots, after the given ones.
  LevelGraph(const Engine& engine, std::vector<Link> roots, Level levels);

  /// Makes the nodes in `engine`, position p at levels[p], and returns the roots. Ends all use.
  std::vector<Edge> unload(Engine& engine, std::span<const Level> levels) &&;

  [[nodiscard]] std::size_t size() const { return state_.nodes.size() - state_.free.size() - 1; }
  [[nodiscard]] std::size_t columns() const { return levels_.size(); }
  [[nodiscard]] Column at(std::size_t position) const { return state_.order[position]; }
  [[nodiscard]] std::size_t position(Column column) const { return state_.positions[column]; }
  [[nodiscard]] std::size_t width(Column column) const { return state_.members[column].size(); }
  /// The level that each column had in the engine, ascending.
  [[nodiscard]] const std::vector<Level>& levels() const { return levels_; }

  /// False only if no function depends on both, in which case exchanging them changes no node.
  [[nodiscard]] bool interact(Column a, Column b) const {
    return interactions_.empty() || (interactions_[a * words_ + b / 64] >> (b % 64) & 1) != 0;
  }
  /// Until this is called, and if the matrix is too large, all columns are taken to interact.
  void find_interactions();

  /// Makes sifting keep the column right below the one that is above it now.
  void tie_upwards(Column column) { tied_[column] = true; }
  /// Whether a block may not begin at `position`, or end just above it.
  [[nodiscard]] bool is_tied(std::size_t position) const {
    return position < columns() && tied_[at(position)];
  }

  /// Whether the columns at `position` and below it can trade places, perhaps both complemented,
  /// without changing any function but the bare variables.
  [[nodiscard]] bool symmetric(std::size_t position) const;

  /// Exchanges the columns at `position` and below it. On std::bad_alloc nothing has changed.
  void exchange(std::size_t position);
  [[nodiscard]] std::uint64_t exchanges() const { return exchanges_; }
  /// The nodes that all exchanges have looked at.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// The same in the unit of Manager::steps().
  [[nodiscard]] std::uint64_t steps() const { return work_ / tuning::kLooksPerStep; }

  /// Renumbers the nodes column by column, without gaps. Saved states are then of no use.
  void compact();
  [[nodiscard]] const State& state() const { return state_; }
  void restore(const State& saved) { state_ = saved; }

 private:
  class Exchange;

  State state_;
  std::vector<Link> roots_;
  std::vector<Level> levels_;
  std::vector<std::uint32_t> bare_references_;  // By column: roots that are just that variable.
  std::vector<bool> tied_;                      // By column.
  std::vector<std::uint64_t> interactions_;
  std::size_t words_ = 0;  // In a row of interactions_.
  std::vector<Index> staying_;
  std::vector<Index> moving_;
  std::vector<Index> buckets_;
  std::uint64_t exchanges_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace bddstream::sbdd
