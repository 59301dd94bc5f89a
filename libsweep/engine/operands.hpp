#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

#include "libsweep/engine/keys.hpp"
#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {

/// The N diagrams that an expansion reads, one level at a time. A level that fits the shared work
/// area is loaded whole. The nodes of a wider one are gathered in the order of the requests.
template <Kind K, std::size_t N>
class Operands {
 public:
  using Word = typename K::Word;
  using Node = typename K::Node;
  class Reader;

  /// What an operand has on the present level.
  struct Slice {
    LevelIndex index;     ///< Within the operand.
    std::uint64_t width;  ///< 0 if it has no nodes here.
    Word first_target;
    std::span<Node> nodes;  ///< Empty if they are too many to load.
    bool is_twin;           ///< An earlier operand loads the same.

    /// All ones if the target is on this level, and 0 if it is below. Needs a width.
    [[nodiscard]] Word is_here(Word target) const {
      return -static_cast<Word>(target >= first_target);
    }
    /// A target that is below gets node 0, so that nothing branches on it.
    [[nodiscard]] Word position_of(Word target) const {
      return (target - first_target) >> 1 & is_here(target);
    }
  };

  /// The diagrams must outlive this. The sweep has their levels and `more_levels`, which descend.
  explicit Operands(const std::array<const Diagram*, N>& diagrams,
                    std::vector<Level> more_levels = {})
      : diagrams_(diagrams), levels_(std::move(more_levels)) {
    std::uint64_t largest = 0;
    for (const Diagram* diagram : diagrams) {
      const std::vector<Level> before = std::exchange(levels_, {});
      std::ranges::set_union(before, diagram->levels, std::back_inserter(levels_), std::greater());
      largest = std::max(largest, diagram->size());
    }
    for (std::size_t at = 0; at < N; ++at) {
      const Diagram& diagram = *diagrams[at];
      slices_[at].index = diagram.file->levels() - 1;
      run_masks_[at] = diagram.size() * tuning::kMinorOperand >= largest ? ~0U : 0;
      LevelIndex level = 0;
      for (const LevelIndex own : diagram.file->index_of_page()) {
        while (levels_[level] != diagram.levels[own]) ++level;
        level_of_page_[at].push_back(level);
      }
    }
  }

  [[nodiscard]] Store& store() const { return diagrams_[0]->store(); }
  [[nodiscard]] std::span<const Level> levels() const { return levels_; }
  [[nodiscard]] const Diagram& operator[](std::size_t at) const { return *diagrams_[at]; }
  [[nodiscard]] const Slice& slice(std::size_t at) const { return slices_[at]; }

  /// By LevelFile::page_of a target of operand `at`, its index among the sweep's levels.
  [[nodiscard]] const LevelIndex* level_of_page(std::size_t at) const {
    return level_of_page_[at].data();
  }
  /// All ones for the operands whose runs choose the partition.
  [[nodiscard]] const std::array<std::uint32_t, N>& run_masks() const { return run_masks_; }

  /// Shares the work area among the slices that fit it.
  void enter(LevelIndex level) {
    std::array<std::size_t, N> starts{};
    std::array<std::size_t, N> widths{};
    std::size_t used = 0;
    for (std::size_t at = 0; at < N; ++at) {
      Slice& slice = move_to(at, levels_[level]);
      std::size_t twin = 0;
      while (twin < at && !is_same_slice(twin, at)) ++twin;
      slice.is_twin = twin < at;
      const bool fits = (used + slice.width) * sizeof(Node) <= store().shared_bytes();
      starts[at] = slice.is_twin ? starts[twin] : used;
      widths[at] = slice.is_twin ? widths[twin] : fits ? slice.width : 0;
      used += slice.is_twin ? 0 : widths[at];
    }
    const std::span<Node> area = area_of<Node>(store().shared_area(), used);
    for (std::size_t at = 0; at < N; ++at) slices_[at].nodes = area.subspan(starts[at], widths[at]);
  }

  /// Each partition loads a part of each slice.
  void load(unsigned partition) const {
    const unsigned partitions = store().partitions();
    for (std::size_t at = 0; at < N; ++at) {
      const Slice& slice = slices_[at];
      if (slice.is_twin || slice.nodes.empty()) continue;
      const std::size_t first = slice.width * partition / partitions;
      const std::size_t last = slice.width * (partition + 1) / partitions;
      read(at, first, slice.nodes.subspan(first, last - first));
    }
  }

 private:
  Slice& move_to(std::size_t at, Level level) {
    const Diagram& diagram = *diagrams_[at];
    Slice& slice = slices_[at];
    while (diagram.levels[slice.index] < level) --slice.index;
    slice.width = diagram.levels[slice.index] == level ? diagram.file->width(slice.index) : 0;
    slice.first_target = 2 * diagram.file->first_id(slice.index);
    return slice;
  }

  [[nodiscard]] bool is_same_slice(std::size_t a, std::size_t b) const {
    return diagrams_[a]->file == diagrams_[b]->file && slices_[a].index == slices_[b].index &&
           slices_[a].width == slices_[b].width;
  }

  void read(std::size_t at, std::uint64_t first, std::span<Node> nodes) const {
    const LevelFile& file = *diagrams_[at]->file;
    file.load(file.first_place(slices_[at].index) + first, nodes);
  }

  std::array<const Diagram*, N> diagrams_;
  std::vector<Level> levels_;
  std::array<std::vector<LevelIndex>, N> level_of_page_;
  std::array<std::uint32_t, N> run_masks_{};
  std::array<Slice, N> slices_{};
};

/// One partition's access to the nodes of the present level.
template <Kind K, std::size_t N>
class Operands<K, N>::Reader {
 public:
  Reader(const Operands& operands, unsigned partition)
      : operands_(operands), partition_(partition) {}

  /// Gathers from the slices that are not loaded. target(key, at) is a key's node in operand `at`.
  template <class Key, class Scan, class Target>
  void preview(Scan scan, Target target) {
    for (std::size_t at = 0; at < N; ++at) {
      const Slice& slice = operands_.slices_[at];
      if (slice.nodes.size() == slice.width) continue;
      Store& store = operands_.store();
      Gather& gather =
          gathers_[at].emplace(store, store.partition_bytes() / sizeof(Node), slice.width);
      scan([&](const char* keys, std::size_t count) {
        for (const Key& key : std::span(reinterpret_cast<const Key*>(keys), count)) {
          gather.add({slice.position_of(target(key, at))});
        }
      });
      gather.look_up(store.partition_area(partition_),
                     [&](std::uint64_t first, auto nodes) { operands_.read(at, first, nodes); });
    }
  }

  /// The nodes of the next targets, which is arbitrary for those below the level.
  [[gnu::always_inline]] void fetch(std::size_t at, std::span<const Word> targets, Node* nodes) {
    const Slice slice = operands_.slices_[at];
    assert(slice.width > 0);
    if (gathers_[at]) return gathers_[at]->next_answers({nodes, targets.size()});
    std::array<Word, tuning::kBatch> positions;  // In a loop of their own, they use vectors.
    for (std::size_t i = 0; i < targets.size(); ++i) positions[i] = slice.position_of(targets[i]);
    for (std::size_t i = 0; i < targets.size(); ++i) {
      assert(positions[i] < slice.nodes.size());
      nodes[i] = slice.nodes[positions[i]];
    }
  }

 private:
  using Gather = RangeQueries<Read<Word>, Node>;

  const Operands& operands_;
  unsigned partition_;
  std::array<std::optional<Gather>, N> gathers_;
};

}  // namespace bddstream::sweep
