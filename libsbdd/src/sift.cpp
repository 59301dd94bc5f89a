#include "sift.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {
namespace {

using Column = LevelGraph::Column;

/// Whether a further copy of so many nodes would leave enough memory for exchanges.
bool has_room_for(std::size_t nodes) {
  return nodes < share::kExtra.count(sizeof(LevelGraph::Node));
}

/// Takes one block of adjacent columns to the place where the graph is smallest. A place
/// is the position of the block's top column.
class BlockMover {
 public:
  BlockMover(LevelGraph& graph, const SiftOptions& options, Statistics& statistics)
      : graph_(graph), options_(options), statistics_(statistics) {}

  void run(std::size_t place, std::size_t height) {
    place_ = best_place_ = place;
    height_ = height;
    best_size_ = graph_.size();
    saved_place_ = kNowhere;
    long_size_ = tuning::kLongGraph * height * widest();
    const std::size_t start = place;
    const std::size_t bottom = graph_.columns() - height;
    const bool down_first = weight(start, bottom) < weight(0, start);
    unsaved_work_ = weight(0, bottom);
    if (unsaved_work_ == 0) return;
    const std::size_t start_size = best_size_;
    explore(down_first ? bottom : 0);
    if (start != (down_first ? 0 : bottom) && within_growth(start_size)) {
      go_to(start);
      explore(down_first ? 0 : bottom);
    }
    go_to(best_place_);
  }

 private:
  static constexpr std::size_t kNowhere = SIZE_MAX;

  /// The column that the block passes between `place` and the place below.
  [[nodiscard]] Column passed(std::size_t place) const {
    return graph_.at(place < place_ ? place : place + height_);
  }

  /// The nodes of that column, if passing it can change them.
  [[nodiscard]] std::size_t weight(std::size_t place) const {
    const Column other = passed(place);
    for (std::size_t row = 0; row < height_; ++row) {
      if (graph_.interact(graph_.at(place_ + row), other)) return graph_.width(other);
    }
    return 0;
  }

  [[nodiscard]] std::size_t weight(std::size_t from, std::size_t to) const {
    std::size_t sum = 0;
    for (std::size_t at = std::min(from, to); at < std::max(from, to); ++at) sum += weight(at);
    return sum;
  }

  [[nodiscard]] std::size_t own_width() const {
    std::size_t sum = 0;
    for (std::size_t row = 0; row < height_; ++row) sum += graph_.width(graph_.at(place_ + row));
    return sum;
  }

  [[nodiscard]] std::size_t widest() const {
    std::size_t most = 0;
    for (const Column column : graph_.state().order) most = std::max(most, graph_.width(column));
    return most;
  }

  /// In a long graph a share of the whole would let every variable roam from end to end, so there
  /// the growth is measured against a few levels' worth of nodes.
  [[nodiscard]] bool within_growth(std::size_t size) const {
    const auto scale = static_cast<double>(std::min(best_size_, long_size_));
    return static_cast<double>(size - std::min(size, best_size_)) <=
           (options_.max_growth - 1) * scale;
  }

  [[nodiscard]] bool splits_group() const { return graph_.is_tied(place_ + height_); }

  /// Moves towards `end` while a smaller graph may still lie ahead. Only the block and the columns
  /// ahead can shrink, and a column that one variable passes downwards keeps at least half of its
  /// nodes (Drechsler, Günther and Somenzi). Upwards that is a good guess and not a theorem.
  void explore(std::size_t end) {
    std::size_t ahead = weight(place_, end);
    while ((ahead != 0 || splits_group()) && within_growth(graph_.size())) {
      const std::size_t hope = own_width() + ahead - (ahead >> std::min<std::size_t>(height_, 8));
      if (graph_.size() >= best_size_ + hope) return;
      const std::size_t next = weight(end < place_ ? place_ - 1 : place_);
      if (next != 0 && place_ == best_place_) save();
      ahead -= next;
      unsaved_work_ += next;
      if (!step(end)) return;
      if (graph_.size() < best_size_ && !splits_group()) {
        best_size_ = graph_.size();
        best_place_ = place_;
      }
    }
  }

  /// Moves the block one place. False, with nothing changed, if memory does not allow that.
  bool step(std::size_t towards) {
    throw_if_stop_requested();
    const bool down = towards > place_;
    const auto exchange = [&](std::size_t row) {
      graph_.exchange(down ? place_ + height_ - 1 - row : place_ - 1 + row);
    };
    std::size_t row = 0;
    try {
      for (; row < height_; ++row) exchange(row);
    } catch (const std::bad_alloc&) {
      while (row > 0) exchange(--row);
      return false;
    }
    place_ = down ? place_ + 1 : place_ - 1;
    return true;
  }

  [[nodiscard]] std::size_t copy_work() const {
    return graph_.state().nodes.size() / tuning::kCopySpeed + graph_.columns() / 2;
  }

  /// Saves the best state, unless the last one saved is only a few cheap exchanges away.
  void save() {
    if (options_.way_back != SiftReturn::restore || unsaved_work_ < 2 * copy_work()) return;
    const std::size_t nodes = graph_.state().nodes.size();
    if (nodes > saved_.nodes.capacity() && !has_room_for(nodes)) return;
    saved_ = graph_.state();
    saved_place_ = place_;
    unsaved_work_ = 0;
  }

  void go_to(std::size_t place) {
    if (saved_place_ != kNowhere &&
        copy_work() + weight(saved_place_, place) < weight(place_, place)) {
      graph_.restore(saved_);
      place_ = saved_place_;
      ++statistics_.restores;
    }
    while (place_ != place) {
      if (!step(place)) throw OverBudget{};
    }
  }

  LevelGraph& graph_;
  const SiftOptions& options_;
  Statistics& statistics_;
  LevelGraph::State saved_;
  std::size_t place_ = 0;
  std::size_t height_ = 1;
  std::size_t best_place_ = 0;
  std::size_t best_size_ = 0;
  std::size_t long_size_ = 0;
  std::size_t saved_place_ = kNowhere;
  std::size_t unsaved_work_ = 0;
};

class Sifter {
 public:
  Sifter(LevelGraph& graph, const SiftOptions& options, std::uint64_t most_steps,
         Statistics& statistics)
      : graph_(graph),
        options_(options),
        mover_(graph, options, statistics),
        most_steps_(most_steps),
        size_at_gain_(graph.size()) {}

  /// Returns whether the pass gained enough to be worth another.
  bool pass() {
    const std::size_t before = graph_.size();
    last_exchange_ = graph_.exchanges() + tuning::kMostExchangesInPass;
    sift_blocks(1);
    sift_symmetric_groups();
    const std::size_t largest = std::min<std::size_t>(options_.largest_block, graph_.columns());
    for (std::size_t height = 2; height <= largest; ++height) sift_blocks(height);
    return before - graph_.size() > before / 100;
  }

 private:
  void sift_blocks(std::size_t height) {
    std::vector<Column> columns(graph_.columns());
    std::iota(columns.begin(), columns.end(), 0);
    std::stable_sort(columns.begin(), columns.end(),
                     [&](Column a, Column b) { return graph_.width(a) > graph_.width(b); });
    columns.resize(std::min(columns.size(), tuning::kMostVariablesSifted));
    for (const Column column : columns) {
      const std::size_t top = graph_.position(column);
      if (!graph_.is_tied(top)) sift(top, top + height - 1);
    }
  }

  /// Symmetric variables attract each other, so none of them would leave its group alone.
  void sift_symmetric_groups() {
    std::vector<std::pair<Column, Column>> groups;
    for (std::size_t top = 0, bottom = 0; top < graph_.columns(); top = ++bottom) {
      while (bottom + 1 < graph_.columns() && graph_.symmetric(bottom)) ++bottom;
      if (bottom > top) groups.emplace_back(graph_.at(top), graph_.at(bottom));
    }
    groups.resize(std::min(groups.size(), tuning::kMostVariablesSifted));
    for (const auto& [top, bottom] : groups) sift(graph_.position(top), graph_.position(bottom));
  }

  void sift(std::size_t top, std::size_t bottom) {
    if (bottom >= graph_.columns() || graph_.exchanges() >= last_exchange_) return;
    if (graph_.work() - work_at_gain_ > tuning::kMostFruitlessWork || graph_.steps() >= most_steps_)
      return;
    while (graph_.is_tied(top)) --top;
    while (graph_.is_tied(bottom + 1)) ++bottom;
    const bool sparse = graph_.state().free.size() > graph_.size();
    if (sparse && has_room_for(graph_.size())) graph_.compact();
    mover_.run(top, bottom - top + 1);
    if (size_at_gain_ - graph_.size() <= size_at_gain_ / 100) return;
    size_at_gain_ = graph_.size();
    work_at_gain_ = graph_.work();
  }

  LevelGraph& graph_;
  const SiftOptions& options_;
  BlockMover mover_;
  std::uint64_t most_steps_;
  std::uint64_t last_exchange_ = 0;
  std::size_t size_at_gain_;
  std::uint64_t work_at_gain_ = 0;
};

}  // namespace

void sift_graph(LevelGraph& graph, const SiftOptions& options, std::uint64_t most_steps,
                Statistics& statistics) {
  graph.find_interactions();
  Sifter sifter(graph, options, most_steps, statistics);
  for (unsigned pass = 0; pass < options.passes; ++pass) {
    if (!sifter.pass()) break;
  }
  statistics.swaps += graph.exchanges();
}

}  // namespace bddstream::sbdd
