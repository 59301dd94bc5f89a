#include <algorithm>
#include <array>
#include <optional>
#include <queue>
#include <utility>

#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {

namespace {

/// Splits ranges of an order in two by Fiduccia and Mattheyses's passes. Vertices outside the
/// range stay on their side of it and pull their neighbours that way.
class Bisection {
 public:
  Bisection(const Hypergraph& graph, Order& order)
      : graph_(graph),
        order_(order),
        place_(places_in(order)),
        side_(order.size()),
        gain_(order.size()),
        movable_(order.size()),
        pins_(graph.edges.size()),
        counted_in_(graph.edges.size()) {}

  void arrange(Vertex first, Vertex end) {
    if (end - first < 2) return;
    throw_if_stop_requested();
    range_ = std::span(order_).subspan(first, end - first);
    split_at(first, first + range_.size() / 2, end);
    for (int pass = 0; pass < tuning::kBisectionPasses && improve(); ++pass) continue;
    std::ranges::stable_sort(range_, {}, [&](Vertex vertex) { return side_[vertex]; });
    for (Vertex i = first; i < end; ++i) place_[order_[i]] = i;
    const Vertex middle = first + sizes_[0];
    arrange(first, middle);
    arrange(middle, end);
  }

 private:
  using Candidate = std::pair<int, Vertex>;  // A gain, and the vertex that had it when queued.

  void split_at(Vertex first, Vertex middle, Vertex end) {
    ++round_;
    sizes_ = {middle - first, end - middle};
    for (const Vertex vertex : range_) {
      side_[vertex] = place_[vertex] < middle ? 0 : 1;
      for (const std::uint32_t e : graph_.edges_at[vertex]) {
        if (std::exchange(counted_in_[e], round_) == round_) continue;
        pins_[e] = {0, 0};
        for (const Vertex pin : graph_.edges[e]) ++pins_[e][place_[pin] < middle ? 0 : 1];
      }
    }
  }

  /// By how much edge `e` lowers the cut if `vertex` changes sides.
  [[nodiscard]] int gain_from(std::uint32_t e, Vertex vertex) const {
    return static_cast<int>(pins_[e][side_[vertex]] == 1) -
           static_cast<int>(pins_[e][1 - side_[vertex]] == 0);
  }

  /// Moves each vertex once, best first, and goes back to the best split on the way.
  bool improve() {
    for (const Vertex vertex : range_) {
      movable_[vertex] = true;
      gain_[vertex] = 0;
      for (const std::uint32_t e : graph_.edges_at[vertex]) gain_[vertex] += gain_from(e, vertex);
      queues_[side_[vertex]].emplace(gain_[vertex], vertex);
    }
    std::vector<Vertex> moved;
    std::size_t best_length = 0;
    for (int total = 0, best = 0; const auto vertex = best_move();) {
      total += gain_[*vertex];
      move(*vertex);
      moved.push_back(*vertex);
      if (total <= best) continue;
      best = total;
      best_length = moved.size();
    }
    for (const Vertex vertex : range_) movable_[vertex] = false;
    for (const Vertex vertex : std::span(moved).subspan(best_length)) move(vertex);
    queues_ = {};
    return best_length > 0;
  }

  std::optional<Vertex> best_move() {
    const std::size_t smallest_side = std::max<std::size_t>(range_.size() / 3, 1);
    std::optional<Candidate> best;
    for (const int side : {0, 1}) {
      auto& queue = queues_[side];
      while (!queue.empty() &&
             (!movable_[queue.top().second] || gain_[queue.top().second] != queue.top().first)) {
        queue.pop();
      }
      if (queue.empty() || sizes_[side] <= smallest_side) continue;
      if (!best || queue.top() > *best) best = queue.top();
    }
    return best ? std::optional(best->second) : std::nullopt;
  }

  void move(Vertex vertex) {
    const int from = side_[vertex];
    movable_[vertex] = false;
    for (const std::uint32_t e : graph_.edges_at[vertex]) {
      const bool changes_gains = pins_[e][from] <= 2 || pins_[e][1 - from] <= 1;
      if (changes_gains) add_gains(e, -1);
      --pins_[e][from];
      ++pins_[e][1 - from];
      if (changes_gains) add_gains(e, 1);
    }
    side_[vertex] = 1 - from;
    --sizes_[from];
    ++sizes_[1 - from];
  }

  void add_gains(std::uint32_t e, int sign) {
    for (const Vertex pin : graph_.edges[e]) {
      if (!movable_[pin]) continue;
      gain_[pin] += sign * gain_from(e, pin);
      if (sign > 0) queues_[side_[pin]].emplace(gain_[pin], pin);
    }
  }

  const Hypergraph& graph_;
  Order& order_;
  std::span<Vertex> range_;
  std::vector<Vertex> place_;
  std::vector<std::uint8_t> side_;
  std::vector<int> gain_;
  std::vector<bool> movable_;
  std::vector<std::array<std::uint32_t, 2>> pins_;  // By edge: its vertices on each side.
  std::vector<std::uint32_t> counted_in_;
  std::uint32_t round_ = 0;
  std::array<std::size_t, 2> sizes_{};
  std::array<std::priority_queue<Candidate>, 2> queues_;
};

}  // namespace

Order min_cut_order(const Hypergraph& graph, Order start) {
  Bisection(graph, start).arrange(0, start.size());
  return start;
}

}  // namespace bddstream::order
