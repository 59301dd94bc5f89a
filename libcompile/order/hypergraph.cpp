#include "libcompile/order/hypergraph.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/detail/sequences.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {

Hypergraph::Hypergraph(Vertex vertices, detail::Lists<Vertex> edge_list,
                       std::vector<Kind> edge_kinds)
    : edges(std::move(edge_list)),
      edges_at(vertices,
               [&](auto add) {
                 for (std::uint32_t e = 0; e < edges.size(); ++e) {
                   for (const Vertex vertex : edges[e]) add(vertex, e);
                 }
               }),
      kinds(std::move(edge_kinds)),
      levels(vertices, 1) {
  kinds.resize(edges.size());
}

std::pair<Vertex, Vertex> Hypergraph::ends(std::size_t e, std::span<const Vertex> place) const {
  const auto [first, last] = std::ranges::minmax(edges[e], {}, [&](Vertex v) { return place[v]; });
  return {kinds[e].directed ? edges[e][0] : first, last};
}

Order identity_order(Vertex vertices) {
  return detail::consecutive<Vertex>(vertices);
}

Order reversed(Order order) {
  std::ranges::reverse(order);
  return order;
}

Order completed(Order start, Vertex vertices) {
  std::vector<bool> is_placed(vertices);
  for (const Vertex vertex : start) is_placed[vertex] = true;
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    if (!is_placed[vertex]) start.push_back(vertex);
  }
  return start;
}

std::vector<Vertex> places_in(std::span<const Vertex> order) {
  std::vector<Vertex> place(order.size());
  for (Vertex i = 0; i < order.size(); ++i) place[order[i]] = i;
  return place;
}

std::vector<int> cut_strengths(const Hypergraph& graph, const Order& order) {
  const std::vector<Vertex> place = places_in(order);
  std::vector<int> cuts(order.size() + 1);
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [first, last] = graph.ends(e, place);
    cuts[place[first] + 1] += graph.kinds[e].strength;
    cuts[place[last] + 1] -= graph.kinds[e].strength;
  }
  std::partial_sum(cuts.begin(), cuts.end(), cuts.begin());
  return cuts;
}

/// The table is made by multiplication, which unlike pow() rounds alike on every machine. In a
/// graph so wide that it would overflow, widths grow more slowly.
Widths::Widths(int widest) : table_(4 * widest + 64 * Hypergraph::kBit, 1) {
  const double growth = std::min(tuning::kWidthGrowth, 1 + 288.0 / table_.size());
  for (std::size_t i = 1; i < table_.size(); ++i) table_[i] = table_[i - 1] * growth;
}

double Widths::cost(const Hypergraph& graph, const Order& order) const {
  const std::vector<int> cuts = cut_strengths(graph, order);
  double sum = 0;
  for (Vertex i = 0; i < order.size(); ++i) sum += graph.levels[order[i]] * (*this)(cuts[i]);
  return sum;
}

}  // namespace bddstream::order
