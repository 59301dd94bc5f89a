#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/edge.hpp"
#include "libsweep/storage/diagram.hpp"
#include "libsweep/storage/level_tapes.hpp"

namespace bddstream::sweep {

/// Sorts nodes into levels. They come in any order, each after its children, and are not made
/// unique. Until the end, a node is known by its level and its number there, from 1.
class Builder {
 public:
  explicit Builder(Store& store) : store_(store), levels_(store, 0) {}

  Edge add(Level level, Edge low, Edge high) {
    if (level >= widths_.size()) [[unlikely]]
      reach(level);
    levels_.push(level, Cofactors{low, high});
    return Edge::stored(level, ++widths_[level]);
  }

  /// How many nodes each level has so far.
  [[nodiscard]] const std::vector<std::uint64_t>& widths() const { return widths_; }

  /// For a pause in the adding: leaves the memory of the levels' windows to other tapes.
  void park() { levels_.park(); }

  /// Makes the file. Nothing may be added afterwards, but it may be called for several roots.
  Diagram finish(Edge root);

 private:
  void reach(Level level);
  void make_file();
  template <class Word>
  void copy_levels();
  [[nodiscard]] Wide edge_of(Edge f) const;

  Store& store_;
  LevelTapes levels_;
  std::vector<std::uint64_t> widths_;
  std::vector<std::uint64_t> first_ids_;
  Diagram diagram_;
};

}  // namespace bddstream::sweep
