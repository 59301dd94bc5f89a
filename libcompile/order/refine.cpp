#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cmath>
#include <utility>

#include "bddstream/detail/random.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

/// A move takes a run of vertices out, and weighs every gap among the rest in one scan. Only the
/// edges that touch the run change: each crosses a gap above the run if it has a vertex above that
/// gap, and a gap below the run if it has one below. All other edges that pass the run multiply the
/// widths within it by one factor.
class Arrangement {
 public:
  Arrangement(const Hypergraph& graph, Order order, detail::Random& random)
      : graph_(graph),
        order_(std::move(order)),
        place_(places_in(order_)),
        cuts_(cut_strengths(graph, order_)),
        width_(std::ranges::max(cuts_)),
        rise_(order_.size()),
        touch_at_(graph.edges.size()),
        random_(random) {
    for (int i = 0; i < size(); ++i) rise_[order_[i]] = cuts_[i + 1] - cuts_[i];
    for (std::size_t e = 0; e < graph.edges.size(); ++e) ends_.push_back(graph.ends(e, place_));
  }

  Order refine(Vertex longest_run) && {
    const std::uint64_t n = order_.size();
    const std::uint64_t moves =
        std::max(tuning::kMovesPerVertex * n, std::min(n * n, tuning::kFewMoves));
    const std::size_t most_work =
        tuning::kMoveWork + tuning::kMoveWorkPerPin * graph_.edges.total_items();
    for (std::uint64_t move = 0; move < moves && work_ < most_work; ++move) {
      throw_if_stop_requested();
      choose_run(longest_run);
      find_touching_edges();
      put_run(best_gap());
    }
    return std::move(order_);
  }

 private:
  /// Where an edge may start and where it ends, within the run and among the rest.
  struct Touch {
    std::uint32_t edge;
    int strength;
    std::array<int, 2> start_in;  ///< As the run lies, and reversed. Its length if there is none.
    std::array<int, 2> end_in = {0, 0};
    int start_out = INT_MAX;
    int end_out = -1;
  };

  /// From `gap` on, an edge starts above the run, or no longer ends below it.
  struct Event {
    int gap;
    bool is_end;
    const Touch* touch;
  };

  struct Target {
    int gap;
    bool reversed;
  };

  [[nodiscard]] int size() const { return static_cast<int>(order_.size()); }
  int below(int bound) { return static_cast<int>(random_.uniform() * bound); }

  /// Lengths of all magnitudes are equally likely, and long runs end at narrow cuts.
  void choose_run(Vertex longest) {
    const int scale = 1 << below(std::bit_width(std::min<Vertex>(longest, size() / 2)));
    const int length = scale + below(scale);
    const int start = below(size() - length + 1);
    const auto narrowest_near = [&](int cut) {
      const auto from = cuts_.begin() + std::max(cut - scale / 4, 0);
      const auto to = cuts_.begin() + std::min(cut + scale / 4, size()) + 1;
      return static_cast<int>(std::min_element(from, to) - cuts_.begin());
    };
    first_ = narrowest_near(start);
    length_ = narrowest_near(start + length) - first_;
  }

  [[nodiscard]] bool is_in_run(Vertex vertex) const {
    return place_[vertex] - first_ < static_cast<Vertex>(length_);
  }

  void find_touching_edges() {
    touches_.clear();
    for (int offset = 0; offset < length_; ++offset) {
      const Vertex vertex = order_[first_ + offset];
      const int mirrored = length_ - 1 - offset;
      for (const std::uint32_t e : graph_.edges_at[vertex]) {
        if (touch_at_[e] >= touches_.size() || touches_[touch_at_[e]].edge != e) {
          touch_at_[e] = touches_.size();
          touches_.push_back(touch_of(e));
          touches_.back().end_in[1] = mirrored;
        }
        Touch& touch = touches_[touch_at_[e]];
        touch.end_in[0] = offset;
        if (graph_.kinds[e].directed && vertex != ends_[e].first) continue;
        touch.start_in = {std::min(touch.start_in[0], offset), mirrored};
      }
    }
  }

  /// With its ends among the rest. A long edge is read only if it has an end within the run.
  Touch touch_of(std::uint32_t e) {
    Touch touch{e, graph_.kinds[e].strength, {length_, length_}};
    const bool directed = graph_.kinds[e].directed;
    const std::array ends{ends_[e].first, ends_[e].second};
    const bool keeps_ends = (directed || !is_in_run(ends[0])) && !is_in_run(ends[1]);
    for (const Vertex vertex : keeps_ends ? std::span<const Vertex>(ends) : graph_.edges[e]) {
      ++work_;
      if (is_in_run(vertex)) continue;
      const int at = static_cast<int>(place_[vertex]);
      const int among_rest = at < first_ ? at : at - length_;
      if (!directed || vertex == ends[0]) touch.start_out = std::min(touch.start_out, among_rest);
      touch.end_out = std::max(touch.end_out, among_rest);
    }
    return touch;
  }

  /// Sets all up for a scan, with the run above all the rest. Returns the gaps worth weighing.
  std::pair<int, int> start_scan() {
    events_.clear();
    upward_ = downward_ = 0;
    for (auto& cuts : inner_cuts_) cuts.assign(length_ + 2, 0);
    for (const Touch& touch : touches_) {
      add_inner(touch.start_in, touch.strength);
      if (touch.start_in[0] < length_) downward_ += touch.strength;
      if (touch.start_out != INT_MAX) events_.push_back({touch.start_out + 1, false, &touch});
      if (touch.end_out >= 0) {
        events_.push_back({touch.end_out + 1, true, &touch});
      } else {
        pass({0, true, &touch});
      }
    }
    std::ranges::sort(events_, {}, &Event::gap);
    work_ += tuning::kWorkPerEvent * events_.size();
    const int top = events_.empty() ? first_ : std::min(events_.front().gap, first_);
    const int bottom = events_.empty() ? first_ : std::max(events_.back().gap, first_);
    return {std::max({top - tuning::kPastNeighbours, first_ - tuning::kFarthestMove, 0}),
            std::min({bottom + tuning::kPastNeighbours, first_ + tuning::kFarthestMove,
                      size() - length_})};
  }

  /// Adds to all the inner cuts below these offsets. They are kept as differences.
  void add_inner(std::array<int, 2> offsets, int strength) {
    for (const int way : {0, 1}) inner_cuts_[way][offsets[way] + 1] += strength;
  }

  void pass(const Event& event) {
    const Touch& touch = *event.touch;
    if (event.is_end) {
      downward_ -= touch.strength;
      add_inner(touch.end_in, -touch.strength);
    } else {
      upward_ += touch.strength;
      if (touch.start_in[0] == length_) downward_ += touch.strength;
      add_inner(touch.start_in, -touch.strength);
      add_inner({-1, -1}, touch.strength);
    }
  }

  /// The run's own cost the better way round, but for the edges that only pass it.
  [[nodiscard]] std::pair<double, bool> inner_cost() const {
    double forward = 0;
    double backward = 0;
    for (int i = 0, ahead = 0, back = 0; i < length_; ++i) {
      forward += graph_.levels[order_[first_ + i]] * width_(ahead += inner_cuts_[0][i]);
      backward +=
          graph_.levels[order_[first_ + length_ - 1 - i]] * width_(back += inner_cuts_[1][i]);
    }
    return {std::min(forward, backward), backward < forward};
  }

  Target best_gap() {
    const auto [top, bottom] = start_scan();
    Target best{first_, false};
    double least = HUGE_VAL;
    double passed = 0;  // What the vertices above the gap gain or lose by being above the run.
    std::pair<double, bool> inner;
    auto event = events_.begin();
    for (int gap = top; gap <= bottom; ++gap) {
      if (gap == top || (event != events_.end() && event->gap == gap)) {
        for (; event != events_.end() && event->gap <= gap; ++event) pass(*event);
        inner = inner_cost();
        work_ += length_;
      }
      const int at = gap < first_ ? gap : gap + length_;
      const int others = cuts_[at] - (gap < first_ ? upward_ : downward_);
      const double own = width_(others) * inner.first;
      if (passed + own <= least) {
        const double total = passed + own + own * 1e-9 * random_.uniform();  // Breaks ties.
        if (total < least) best = {gap, inner.second};
        least = std::min(least, total);
      }
      if (gap == bottom) break;
      passed += graph_.levels[order_[at]] * (width_(others + upward_) - width_(others + downward_));
    }
    return best;
  }

  void put_run(Target target) {
    if (target.gap == first_ && !target.reversed) return;
    const auto run = order_.begin() + first_;
    if (target.reversed) std::reverse(run, run + length_);
    const int from = std::min(first_, target.gap);
    const int to = std::max(first_, target.gap) + length_;
    std::rotate(order_.begin() + from, target.gap < first_ ? run : run + length_,
                order_.begin() + to);
    for (int i = from; i < to; ++i) place_[order_[i]] = i;
    for (const Touch& touch : touches_) move_ends(touch, target.gap);
    for (int i = from; i < to; ++i) cuts_[i + 1] = cuts_[i] + rise_[order_[i]];
  }

  void add_rise(std::uint32_t e, int strength) {
    rise_[ends_[e].first] += strength;
    rise_[ends_[e].second] -= strength;
  }

  /// Ends that are outside the run stay, unless the run has gone past them.
  void move_ends(const Touch& touch, int gap) {
    const bool surrounds =
        touch.start_out < std::min(gap, first_) && touch.end_out >= std::max(gap, first_);
    if (surrounds) return;
    add_rise(touch.edge, -touch.strength);
    ends_[touch.edge] = graph_.ends(touch.edge, place_);
    add_rise(touch.edge, touch.strength);
  }

  const Hypergraph& graph_;
  Order order_;
  std::vector<Vertex> place_;
  std::vector<int> cuts_;
  Widths width_;
  std::vector<int> rise_;  // By vertex: the cut below it, less the cut above it.
  std::vector<std::pair<Vertex, Vertex>> ends_;  // By edge.
  std::vector<std::uint32_t> touch_at_;          // By edge: its place in touches_, if that agrees.
  detail::Random& random_;
  std::size_t work_ = 0;

  int first_ = 0;  // Of the run.
  int length_ = 0;
  std::vector<Touch> touches_;
  std::vector<Event> events_;
  int upward_ = 0;    // The strength of the touching edges with a vertex above the gap,
  int downward_ = 0;  // and below it.
  std::array<std::vector<int>, 2> inner_cuts_;  // As the run lies, and reversed.
};

}  // namespace

Order refine(const Hypergraph& graph, Order start, Vertex longest_run, detail::Random& random) {
  if (start.size() < 3) return start;
  return Arrangement(graph, std::move(start), random).refine(longest_run);
}

}  // namespace bddstream::order
