#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "bddstream/header.hpp"
#include "libsweep/storage/tape.hpp"

namespace bddstream::sweep {

/// An edge is twice a node's ID, plus 1 if it is complemented; ID 0 is false. A sweep works on
/// edges of 32 bits where the IDs allow, and otherwise of 64.
using Narrow = std::uint32_t;
using Wide = std::uint64_t;

/// The low and the high edge.
template <class Word>
using Node = std::array<Word, 2>;

/// The place of a level among those of a diagram or a sweep, from the bottom. The terminals' is 0.
using LevelIndex = std::uint32_t;

/// The IDs and the places of a diagram's nodes, which are listed level by level from the bottom up.
///
/// IDs rise in the same order, so the greater of two edges is never the lower. Each level starts a
/// new page of IDs, which lets a small table tell an edge's level. Level 0 is the terminals', and
/// has no nodes.
class Layout {
 public:
  static constexpr int kPageBits = 12;
  static constexpr std::uint64_t kPageIds = 1 << kPageBits;

  /// Adds a level on top.
  void end_level(std::uint64_t width);

  /// The same IDs and places, with wide levels cut into bands of about `most` nodes.
  [[nodiscard]] Layout in_bands(std::uint64_t most) const;

  [[nodiscard]] LevelIndex levels() const { return starts_.size() - 1; }
  [[nodiscard]] std::uint64_t size() const { return starts_.back().place; }
  /// These two are also good for the level that comes next.
  [[nodiscard]] std::uint64_t first_id(LevelIndex level) const { return starts_[level].id; }
  [[nodiscard]] std::uint64_t first_place(LevelIndex level) const { return starts_[level].place; }
  [[nodiscard]] std::uint64_t width(LevelIndex level) const {
    return first_place(level + 1) - first_place(level);
  }

  static std::size_t page_of(Wide edge) { return edge >> (kPageBits + 1); }
  [[nodiscard]] std::span<const LevelIndex> index_of_page() const { return index_of_page_; }
  [[nodiscard]] LevelIndex level_index(Wide edge) const { return index_of_page_[page_of(edge)]; }
  /// Where the node is among all, from 0.
  [[nodiscard]] std::uint64_t place_of(Wide edge) const {
    const Start& start = starts_[level_index(edge)];
    return (edge >> 1) - start.id + start.place;
  }

 private:
  struct Start {
    std::uint64_t id;
    std::uint64_t place;
  };

  std::vector<Start> starts_{{0, 0}, {kPageIds, 0}};
  std::vector<LevelIndex> index_of_page_{0};
};

/// The nodes of a diagram on one tape, to which a level's are appended before its end_level().
class LevelFile : public Layout {
 public:
  LevelFile(Store& store, std::size_t node_bytes, Layout layout = {})
      : Layout(std::move(layout)), tape_(store, node_bytes, Use::cold) {}

  RawTape& tape() { return tape_; }
  [[nodiscard]] Store& store() const { return tape_.store(); }
  [[nodiscard]] bool needs_wide_edges() const;

  /// Copies nodes from `place` on. Pairs of edges may be asked for at either width.
  template <class T>
  void load(std::uint64_t place, std::span<T> nodes) const {
    if constexpr (std::is_same_v<T, Node<Narrow>> || std::is_same_v<T, Node<Wide>>) {
      if (sizeof(T) != tape_.item_bytes()) return convert(place, nodes);
    }
    assert(sizeof(T) == tape_.item_bytes());
    tape_.read(place * sizeof(T), {reinterpret_cast<char*>(nodes.data()), nodes.size_bytes()});
  }

  /// Visits the nodes of a level in turn. That may be a level of `bands`, made by in_bands().
  template <class T = Node<Wide>, class Visit>
  void for_each_node(const Layout& bands, LevelIndex level, Visit visit) const {
    const auto scan = [&]<class Stored>(Stored, auto take) {
      for (Scanner<Stored> nodes(tape_, bands.first_place(level), bands.first_place(level + 1));
           !nodes.done();) {
        for (const Stored& node : nodes.next_batch()) take(node);
      }
    };
    if constexpr (std::is_same_v<T, Node<Wide>>) {
      const auto widen = [&](const Node<Narrow>& node) { visit(T{node[0], node[1]}); };
      if (tape_.item_bytes() != sizeof(T)) return scan(Node<Narrow>{}, widen);
    }
    scan(T{}, std::ref(visit));
  }

  template <class T = Node<Wide>, class Visit>
  void for_each_node(LevelIndex level, Visit visit) const {
    for_each_node<T>(*this, level, visit);
  }

  /// One node with the sign of its edge. It may cost a system call, so it is for single paths.
  [[nodiscard]] Node<Wide> children(Wide edge) const;

 private:
  template <class Word>
  void convert(std::uint64_t place, std::span<Node<Word>> nodes) const;

  RawTape tape_;
};

/// A diagram of any kind. Copies share its file, which never changes. The members that follow edges
/// are for BDDs.
///
/// What a sweep makes is reduced: the root reaches every node, no two are equal, and no low edge is
/// complemented, so an edge's sign is its value at all zeros. What comes from a stream may be none
/// of that, and is good only as an operand and for counting.
struct Diagram {
  std::shared_ptr<LevelFile> file;
  std::vector<Level> levels{kConstantLevel};  ///< By level index, and so descending.
  Wide root = 0;

  static Diagram constant(Store& store, bool value);
  static Diagram variable(Store& store, Level level);

  [[nodiscard]] Store& store() const { return file->store(); }
  [[nodiscard]] std::uint64_t size() const { return file->size(); }
  [[nodiscard]] bool is_constant() const { return root <= 1; }
  [[nodiscard]] Level level_of(Wide edge) const { return levels[file->level_index(edge)]; }
  [[nodiscard]] std::span<const Level> support() const { return std::span(levels).subspan(1); }

  /// `level` is not below the edge's own.
  [[nodiscard]] Node<Wide> cofactors(Wide edge, Level level) const {
    return level_of(edge) == level ? file->children(edge) : Node<Wide>{edge, edge};
  }

  /// The value at the end of one path. `goes_high` is asked at each node on it, with its level and
  /// its low child.
  template <class Choose>
  bool follow(Choose goes_high) const {
    Wide edge = root;
    while (edge > 1) {
      const auto [low, high] = file->children(edge);
      edge = goes_high(level_of(edge), low) ? high : low;
    }
    return edge != 0;
  }

  /// The same IDs for other nodes: change(level, node) gives each, from the bottom up.
  template <class From, class Change>
  [[nodiscard]] Diagram with_nodes(Change change) const {
    using To = std::invoke_result_t<Change, Level, const From&>;
    const auto changed = std::make_shared<LevelFile>(store(), sizeof(To), *file);
    for (LevelIndex level = 1; level < file->levels(); ++level) {
      file->for_each_node<From>(level, [&](const From& node) {
        const To next = change(levels[level], node);
        changed->tape().append_bytes(&next, sizeof next);
      });
    }
    changed->tape().park();
    return {changed, levels, root};
  }

  Diagram operator^(bool complement) const { return {file, levels, root ^ Wide{complement}}; }
  Diagram operator~() const { return *this ^ true; }
};

}  // namespace bddstream::sweep
