#include "libproblem/graphs/order_cost.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "bddstream/stop.hpp"

namespace bddstream::graphs {

OrderCost::OrderCost(const Graph& graph, tuning::Growth growth, std::span<const Vertex> terminals)
    : graph_(graph), growth_(growth), degrees_(graph.vertices), extras_(graph.vertices) {
  for (const Edge& edge : graph.edges) {
    if (edge.is_loop()) continue;
    ++degrees_[edge.from];
    ++degrees_[edge.to];
  }
  for (const Vertex terminal : terminals) extras_[terminal] = tuning::kTerminalGrowth;
}

double OrderCost::growth(Vertex vertex, std::uint32_t decided) const {
  if (decided == 0) return 0;
  const std::uint32_t remaining = degrees_[vertex] - decided;
  if (remaining == 0) return extras_[vertex];
  if (decided == 1) return extras_[vertex] + growth_.one_decided;
  return extras_[vertex] + (remaining == 1 ? growth_.one_remaining : growth_.other);
}

std::vector<double> OrderCost::profile(std::span<const EdgeId> order) const {
  std::vector<std::uint32_t> decided(graph_.vertices);
  std::vector<double> levels{0};
  for (const EdgeId id : order) {
    const Edge edge = graph_.edges[id];
    if (edge.is_loop()) continue;
    double level = levels.back();
    for (const Vertex end : {edge.from, edge.to}) {
      level += growth(end, decided[end] + 1) - growth(end, decided[end]);
      ++decided[end];
    }
    levels.push_back(level);
  }
  return levels;
}

double OrderCost::operator()(std::span<const EdgeId> order) const {
  const std::vector<double> levels = profile(order);
  const double peak = std::ranges::max(levels);
  double sum = 0;
  for (const double level : levels) sum += std::exp2(level - peak);
  return peak + std::log2(sum);
}

/// Moving an edge changes only the levels that it passes, and there only the factors of its own two
/// ends. So each place that is tried costs a few multiplications.
class OrderCost::Sifter {
 public:
  Sifter(const OrderCost& cost, std::vector<EdgeId>& order)
      : cost_(cost), order_(order), sizes_(cost.profile(order)), ranks_(order.size()) {
    assert(sizes_.size() == order.size() + 1);
    const double peak = std::ranges::max(sizes_);
    for (double& size : sizes_) size = std::exp2(size - peak);
    std::vector<std::uint32_t> decided(cost.graph_.vertices);
    for (const EdgeId id : order) ranks_[id] = {decided[edge(id).from]++, decided[edge(id).to]++};
  }

  /// Moves the edge at this place if that gains anything. Returns its new place.
  std::size_t improve(std::size_t place) {
    const Move up = best_move(place, false);
    const Move down = best_move(place, true);
    const std::size_t target = up.gain > down.gain ? up.place : down.place;
    for (; place < target; ++place) swap_with_next(place);
    for (; place > target; --place) swap_with_next(place - 1);
    return target;
  }

 private:
  /// How many edges at each end of an edge come before it.
  using Ranks = std::array<std::uint32_t, 2>;

  struct Move {
    std::size_t place;
    double gain;
  };

  [[nodiscard]] const Edge& edge(EdgeId id) const { return cost_.graph_.edges[id]; }

  /// The factor by which deciding an edge changes the number of states.
  [[nodiscard]] double factor(const Edge& of, Ranks ranks) const {
    return std::exp2(cost_.growth(of.from, ranks[0] + 1) - cost_.growth(of.from, ranks[0]) +
                     cost_.growth(of.to, ranks[1] + 1) - cost_.growth(of.to, ranks[1]));
  }

  /// Changes the ranks of `moved` as it passes another edge. Returns whether the two meet.
  static bool pass(const Edge& moved, const Edge& passed, bool is_down, Ranks& ranks) {
    const Ranks before = ranks;
    const std::uint32_t change = is_down ? 1 : -1;
    if (moved.from == passed.from || moved.from == passed.to) ranks[0] += change;
    if (moved.to == passed.from || moved.to == passed.to) ranks[1] += change;
    return ranks != before;
  }

  [[nodiscard]] Move best_move(std::size_t place, bool is_down) const {
    constexpr double kRounding = 1e-9;
    const Edge moved = edge(order_[place]);
    Ranks ranks = ranks_[order_[place]];
    double scale = factor(moved, ranks);
    Move best{place, kRounding};
    double gain = 0;
    const std::size_t room = is_down ? order_.size() - 1 - place : place;
    for (std::size_t step = 1; step <= std::min(room, tuning::kSiftingReach); ++step) {
      const std::size_t at = is_down ? place + step : place - step;
      if (pass(moved, edge(order_[at]), is_down, ranks)) scale = factor(moved, ranks);
      gain += is_down ? sizes_[at] - sizes_[at + 1] / scale : sizes_[at + 1] - sizes_[at] * scale;
      if (gain > best.gain + kRounding) best = {at, gain};
    }
    return best;
  }

  void swap_with_next(std::size_t place) {
    const EdgeId first = order_[place];
    const EdgeId second = order_[place + 1];
    pass(edge(first), edge(second), true, ranks_[first]);
    pass(edge(second), edge(first), false, ranks_[second]);
    std::swap(order_[place], order_[place + 1]);
    sizes_[place + 1] = sizes_[place] * factor(edge(second), ranks_[second]);
  }

  const OrderCost& cost_;
  std::vector<EdgeId>& order_;
  std::vector<double> sizes_;  // The states before each place, as a part of the most at any.
  std::vector<Ranks> ranks_;   // By edge.
};

std::uint64_t OrderCost::sift(std::vector<EdgeId>& order) const {
  constexpr int kMostPasses = 8;
  std::uint64_t steps = 0;
  bool has_moved = true;
  for (int pass = 0; pass < kMostPasses && has_moved; ++pass) {
    throw_if_stop_requested();
    Sifter sifter(*this, order);
    has_moved = false;
    for (std::size_t place = 0; place < order.size(); ++place) {
      has_moved |= sifter.improve(place) != place;
    }
    steps += order.size() * std::min(order.size(), 2 * tuning::kSiftingReach);
  }
  return steps;
}

}  // namespace bddstream::graphs
