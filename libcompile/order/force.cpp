#include <algorithm>

#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

std::uint64_t total_span(const Hypergraph& graph, const std::vector<Vertex>& place) {
  std::uint64_t total = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [first, last] =
        std::ranges::minmax(graph.edges[e], {}, [&](Vertex v) { return place[v]; });
    total += place[last] - place[first];
  }
  return total;
}

void move_to_centres(const Hypergraph& graph, const std::vector<Vertex>& place, Order& order) {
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
    const std::vector<Vertex> place = places_in(order);
    if (const std::uint64_t span = total_span(graph, place); span < best_span) {
      best = order;
      best_span = span;
      best_round = round;
    }
    move_to_centres(graph, place, order);
  }
  return best;
}

}  // namespace bddstream::order
