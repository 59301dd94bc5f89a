#pragma once

#include "bddstream/context.hpp"
#include "libsweep/storage/range_queries.hpp"
#include "libsweep/streams/serialise.hpp"

namespace bddstream::sweep {

/// Nodes for a Serialiser, with no random access. Each level is first put in the order in which the
/// walk will meet it, so a node is new exactly if it is its level's next.
///
/// That order comes from a pass down the cuts. A cut lists the edges that cross it, from left to
/// right. The first edge to each node of the level below it makes way for the node's two children,
/// and any further edges to that node drop out.
template <class Word>
class OrderedNodes {
 public:
  /// Gives up if the cuts have more than `most_crossings` edges in all, as when most are long.
  OrderedNodes(const LevelFile& file, std::span<const Subtree> subtrees,
               std::uint64_t most_crossings = UINT64_MAX)
      : file_(file), store_(file.store()), visits_(store_, Use::cold), cut_(store_) {
    for (const Subtree& subtree : subtrees) add_to_cut(subtree.edge >> 1);
    std::vector<std::uint64_t> ends(file.levels() + 1);
    std::uint32_t level = file.levels();
    const Phase phase("ordering nodes", [&] { return std::to_string(level) + " levels to go"; });
    for (std::uint64_t crossings = 0; --level > 0;) {
      if ((crossings += cut_.size()) > most_crossings) return;
      const std::size_t capacity = store_.claim_all_areas() / sizeof(Node<Word>);
      file.width(level) <= capacity ? cross_loaded(level) : cross_in_parts(level, capacity);
      ends[level] = visits_.size();
    }
    const std::size_t spare_bytes = store_.tape_bytes() / 4 / file.levels();
    for (level = 0; level < file.levels(); ++level) {
      next_visits_.emplace_back(visits_, level == 0 ? 0 : ends[level + 1], ends[level],
                                spare_bytes);
    }
  }

  [[nodiscard]] bool has_given_up() const { return next_visits_.empty(); }

  [[nodiscard]] std::uint32_t place_of(Word edge) const { return file_.place_of(edge); }

  bool take(Word edge, std::uint32_t /*place*/, Node<Word>& node) {
    Scanner<Visit>& visits = next_visits_[file_.level_index(edge)];
    if (visits.done() || visits.peek().id != edge >> 1) return false;
    node = visits.next().node;
    return true;
  }

 private:
  struct Visit {
    Word id;
    Node<Word> node;
  };

  /// Edges that pass many levels would pile up, so a repeat is left out where it is noticed.
  void add_to_cut(Word id) {
    if (id != 0 && std::exchange(recent_[id % recent_.size()], id) != id) cut_.push(id);
  }

  /// Replaces the cut by the next. `take_out` gives the level's nodes for a batch of the cut's
  /// edges into it, each only the first time, and after that two equal children.
  template <class TakeOut>
  void cross(std::uint32_t level, TakeOut take_out) {
    const Word first_id = file_.first_id(level);
    std::ranges::fill(recent_, 0);
    std::array<Word, tuning::kBatch> indices;
    std::array<Node<Word>, tuning::kBatch> nodes;
    const auto cross_batch = [&](std::span<const Word> ids) {
      std::size_t count = 0;
      for (const Word id : ids) {
        indices[count] = id - first_id;
        count += id >= first_id ? 1 : 0;
      }
      take_out(std::span(indices).first(count), nodes.data());
      for (const Node<Word>* node = nodes.data(); const Word id : ids) {
        if (id < first_id) {
          add_to_cut(id);
        } else if (const auto [low, high] = *node++; low != high) {
          visits_.push({id, {low, high}});
          add_to_cut(low >> 1);
          add_to_cut(high >> 1);
        }
      }
    };
    drain_batches(std::exchange(cut_, Tape<Word>(store_)), tuning::kBatch, cross_batch);
  }

  std::span<Node<Word>> load(std::uint32_t level, std::uint64_t first, std::size_t count) {
    const auto part = area_of<Node<Word>>(store_.shared_area(), count);
    file_.load(file_.first_place(level) + first, part);
    return part;
  }

  void cross_loaded(std::uint32_t level) {
    const std::span<Node<Word>> all = load(level, 0, file_.width(level));
    cross(level, [&](std::span<const Word> indices, Node<Word>* nodes) {
      for (const Word index : indices) *nodes++ = std::exchange(all[index], {});
    });
  }

  void cross_in_parts(std::uint32_t level, std::size_t capacity) {
    const Word first_id = file_.first_id(level);
    RangeQueries<Read<Word>, Node<Word>> queries(store_, capacity, file_.width(level));
    for (Scanner<Word> cut(cut_, 0, cut_.size()); !cut.done();) {
      for (const Word id : cut.next_batch()) {
        if (id >= first_id) queries.add({id - first_id});
      }
    }
    queries.carry_out([&](Range<Read<Word>, Node<Word>> range) {
      const std::span<Node<Word>> part = load(level, range.first, range.count);
      range.answer_each(
          [&](Read<Word> read) { return std::exchange(part[read.index - range.first], {}); });
    });
    cross(level, [&](std::span<const Word> indices, Node<Word>* nodes) {
      queries.next_answers({nodes, indices.size()});
    });
  }

  const LevelFile& file_;
  Store& store_;
  Tape<Visit> visits_;
  Tape<Word> cut_;
  std::array<Word, tuning::kRecentNodes> recent_{};
  std::vector<Scanner<Visit>> next_visits_;  // By level.
};

}  // namespace bddstream::sweep
