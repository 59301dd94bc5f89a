#include "sift.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::sbdd {
namespace {

using Column = LevelGraph::Column;

/// Bounds a pass over very many variables. The widest ones go first.
constexpr std::size_t kMostVariablesSifted = 2000;

/// How many nodes can be copied in the time that an exchange spends on one.
constexpr std::size_t kCopySpeed = 16;

/// The journey of one block of adjacent columns to the place where the graph is smallest. A place
/// is the position of the block's top column.
class Journey {
 public:
  Journey(LevelGraph& graph, const SiftOptions& options, LevelGraph::State& saved,
          Statistics& statistics)
      : graph_(graph), options_(options), saved_(saved), statistics_(statistics) {}

  void run(std::size_t place, std::size_t height) {
    place_ = best_place_ = place;
    height_ = height;
    best_size_ = graph_.size();
    saved_place_ = kNowhere;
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
    return graph_.interact(graph_.at(place_), other) ? graph_.width(other) : 0;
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

  [[nodiscard]] bool within_growth(std::size_t size) const {
    return static_cast<double>(size) <= options_.max_growth * static_cast<double>(best_size_);
  }

  /// Moves towards `end` while a smaller graph may still lie ahead. Only the block and the columns
  /// ahead can shrink, and a column that one variable passes downwards keeps at least half of its
  /// nodes (Drechsler, Günther and Somenzi). Upwards that is a good guess and not a theorem.
  void explore(std::size_t end) {
    std::size_t ahead = weight(place_, end);
    while (ahead != 0 && within_growth(graph_.size())) {
      const std::size_t hope = own_width() + ahead - (ahead >> std::min<std::size_t>(height_, 8));
      if (graph_.size() >= best_size_ + hope) return;
      const std::size_t next = weight(end < place_ ? place_ - 1 : place_);
      if (next != 0 && place_ == best_place_) save();
      ahead -= next;
      unsaved_work_ += next;
      if (!try_step(end)) return;
      if (graph_.size() < best_size_) {
        best_size_ = graph_.size();
        best_place_ = place_;
      }
    }
  }

  /// The limit of memory is just another reason for a single column to turn back.
  bool try_step(std::size_t towards) {
    try {
      step(towards);
      return true;
    } catch (const std::bad_alloc&) {
      if (height_ > 1) throw;
      return false;
    }
  }

  void step(std::size_t towards) {
    throw_if_stop_requested();
    if (towards > place_) {
      for (std::size_t row = height_; row-- > 0;) graph_.exchange(place_ + row);
      ++place_;
    } else {
      for (std::size_t row = 0; row < height_; ++row) graph_.exchange(place_ - 1 + row);
      --place_;
    }
  }

  [[nodiscard]] std::size_t copy_work() const {
    return graph_.state().nodes.size() / kCopySpeed + graph_.columns() / 2;
  }

  /// Saves the best state, unless the last one saved is only a few cheap exchanges away.
  void save() {
    if (options_.way_back != SiftReturn::restore || unsaved_work_ < 2 * copy_work()) return;
    const std::size_t bytes = graph_.state().nodes.size() * sizeof(LevelGraph::Node);
    if (saved_.nodes.capacity() < graph_.state().nodes.size() && 4 * bytes > budget::available()) {
      return;
    }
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
    while (place_ != place) step(place);
  }

  LevelGraph& graph_;
  const SiftOptions& options_;
  LevelGraph::State& saved_;
  Statistics& statistics_;
  std::size_t place_ = 0;
  std::size_t height_ = 1;
  std::size_t best_place_ = 0;
  std::size_t best_size_ = 0;
  std::size_t saved_place_ = kNowhere;
  std::size_t unsaved_work_ = 0;
};

std::vector<Column> widest_first(const LevelGraph& graph) {
  std::vector<Column> columns(graph.columns());
  std::iota(columns.begin(), columns.end(), 0);
  std::stable_sort(columns.begin(), columns.end(),
                   [&](Column a, Column b) { return graph.width(a) > graph.width(b); });
  columns.resize(std::min(columns.size(), kMostVariablesSifted));
  return columns;
}

}  // namespace

void sift_graph(LevelGraph& graph, const SiftOptions& options, Statistics& statistics) {
  graph.find_interactions();
  LevelGraph::State saved;
  Journey journey(graph, options, saved, statistics);
  for (unsigned pass = 0; pass < options.passes; ++pass) {
    const std::size_t before = graph.size();
    for (const Column column : widest_first(graph)) {
      const std::size_t bytes = graph.size() * sizeof(LevelGraph::Node);
      if (graph.state().free.size() > graph.size() && 2 * bytes < budget::available())
        graph.compact();
      journey.run(graph.position(column), 1);
    }
    if (before - graph.size() <= before / 100) break;
  }
  statistics.swaps += graph.exchanges();
}

}  // namespace bddstream::sbdd
