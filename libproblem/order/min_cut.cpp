#include <algorithm>
#include <array>
#include <optional>
#include <queue>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/order/constraint_order.hpp"

namespace bddstream::order {

using search::Var;

namespace {

/// Splits ranges of an order in two by Fiduccia and Mattheyses's passes. Variables outside the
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

  void arrange(Var first, Var end) {
    if (end - first < 2) return;
    throw_if_stop_requested();
    range_ = std::span(order_).subspan(first, end - first);
    split_at(first, first + range_.size() / 2, end);
    for (int pass = 0; pass < kMostPasses && improve(); ++pass) continue;
    std::ranges::stable_sort(range_, {}, [&](Var var) { return side_[var]; });
    for (Var i = first; i < end; ++i) place_[order_[i]] = i;
    const Var middle = first + sizes_[0];
    arrange(first, middle);
    arrange(middle, end);
  }

 private:
  static constexpr int kMostPasses = 8;
  using Candidate = std::pair<int, Var>;  // A gain, and the variable that had it when queued.

  void split_at(Var first, Var middle, Var end) {
    ++round_;
    sizes_ = {middle - first, end - middle};
    for (const Var var : range_) {
      side_[var] = place_[var] < middle ? 0 : 1;
      for (const std::uint32_t e : graph_.edges_at[var]) {
        if (std::exchange(counted_in_[e], round_) == round_) continue;
        pins_[e] = {0, 0};
        for (const Var pin : graph_.edges[e]) ++pins_[e][place_[pin] < middle ? 0 : 1];
      }
    }
  }

  /// By how much edge `e` lowers the cut if `var` changes sides.
  [[nodiscard]] int gain_from(std::uint32_t e, Var var) const {
    return static_cast<int>(pins_[e][side_[var]] == 1) -
           static_cast<int>(pins_[e][1 - side_[var]] == 0);
  }

  /// Moves each variable once, best first, and goes back to the best split on the way.
  bool improve() {
    for (const Var var : range_) {
      movable_[var] = true;
      gain_[var] = 0;
      for (const std::uint32_t e : graph_.edges_at[var]) gain_[var] += gain_from(e, var);
      queues_[side_[var]].emplace(gain_[var], var);
    }
    std::vector<Var> moved;
    std::size_t best_length = 0;
    for (int total = 0, best = 0; const auto var = best_move();) {
      total += gain_[*var];
      move(*var);
      moved.push_back(*var);
      if (total <= best) continue;
      best = total;
      best_length = moved.size();
    }
    for (const Var var : range_) movable_[var] = false;
    for (const Var var : std::span(moved).subspan(best_length)) move(var);
    queues_ = {};
    return best_length > 0;
  }

  std::optional<Var> best_move() {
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

  void move(Var var) {
    const int from = side_[var];
    movable_[var] = false;
    for (const std::uint32_t e : graph_.edges_at[var]) {
      const bool changes_gains = pins_[e][from] <= 2 || pins_[e][1 - from] <= 1;
      if (changes_gains) add_gains(e, -1);
      --pins_[e][from];
      ++pins_[e][1 - from];
      if (changes_gains) add_gains(e, 1);
    }
    side_[var] = 1 - from;
    --sizes_[from];
    ++sizes_[1 - from];
  }

  void add_gains(std::uint32_t e, int sign) {
    for (const Var pin : graph_.edges[e]) {
      if (!movable_[pin]) continue;
      gain_[pin] += sign * gain_from(e, pin);
      if (sign > 0) queues_[side_[pin]].emplace(gain_[pin], pin);
    }
  }

  const Hypergraph& graph_;
  Order& order_;
  std::span<Var> range_;
  std::vector<Var> place_;
  std::vector<std::uint8_t> side_;
  std::vector<int> gain_;
  std::vector<bool> movable_;
  std::vector<std::array<std::uint32_t, 2>> pins_;  // By edge: its variables on each side.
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
