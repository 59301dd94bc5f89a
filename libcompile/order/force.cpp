#include <algorithm>
#include <numeric>

#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

/// The length of all edges together, each times its strength.
std::uint64_t total_span(const Hypergraph& graph, const Order& order) {
  const std::vector<int> cuts = cut_strengths(graph, order);
  return std::accumulate(cuts.begin(), cuts.end(), std::uint64_t{0});
}

void move_to_centres(const Hypergraph& graph, Order& order) {
  const std::vector<Vertex> place = places_in(order);
  std::vector<double> target(order.size());
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    double sum = 0;
    for (const Vertex vertex : graph.edges[e]) sum += place[vertex];
    for (const Vertex vertex : graph.edges[e]) target[vertex] += sum / graph.edges[e].size();
  }
  for (const Vertex vertex : order) {
    const std::size_t degree = graph.edges_at[vertex].size();
    target[vertex] = degree == 0 ? place[vertex] : target[vertex] / degree;
  }
  std::ranges::stable_sort(order, {}, [&](Vertex vertex) { return target[vertex]; });
}

}  // namespace

Order force_order(const Hypergraph& graph, Order start) {
  Order order = start;
  Order best = std::move(start);
  std::uint64_t best_span = UINT64_MAX;
  for (int round = 0, best_round = 0;
       round < std::min(tuning::kForceRounds, best_round + tuning::kForcePatience); ++round) {
    throw_if_stop_requested();
    if (const std::uint64_t span = total_span(graph, order); span < best_span) {
      best = order;
      best_span = span;
      best_round = round;
    }
    move_to_centres(graph, order);
  }
  return best;
}

}  // namespace bddstream::order
