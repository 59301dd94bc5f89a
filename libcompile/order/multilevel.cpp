#include <algorithm>
#include <map>
#include <utility>

#include "bddstream/detail/random.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

/// Joins each vertex to the neighbour that shares most with it for its size.
class Clustering {
 public:
  Clustering(const Hypergraph& graph, bool follows_directed, detail::Random& random)
      : graph_(graph),
        follows_directed_(follows_directed),
        cluster_of_(graph.vertices(), kNone),
        shared_(graph.vertices()) {
    Order visits = identity_order(graph.vertices());
    for (Vertex left = visits.size(); left > 1; --left) {
      std::swap(visits[left - 1], visits[static_cast<Vertex>(random.uniform() * left)]);
    }
    for (const Vertex vertex : visits) {
      if (cluster_of_[vertex] == kNone) join(vertex, closest_to(vertex));
    }
  }

  [[nodiscard]] Vertex clusters() const { return levels_.size(); }

  /// Edges that come to be alike are merged, which keeps the coarse graphs small.
  [[nodiscard]] Hypergraph contracted() const {
    std::map<std::pair<std::vector<Vertex>, bool>, int> strengths;
    for (std::size_t e = 0; e < graph_.edges.size(); ++e) {
      const auto [strength, directed] = graph_.kinds[e];
      std::vector<Vertex> edge = clusters_of(graph_.edges[e], directed);
      if (edge.size() > 1) strengths[{std::move(edge), directed}] += strength;
    }
    detail::Lists<Vertex> edges;
    std::vector<Hypergraph::Kind> kinds;
    for (const auto& [edge, strength] : strengths) {
      edges.push_back(edge.first);
      kinds.push_back({strength, edge.second});
    }
    Hypergraph result(clusters(), std::move(edges), std::move(kinds));
    result.levels = levels_;
    return result;
  }

  [[nodiscard]] Order expanded(const Order& of_clusters) const {
    const std::vector<Vertex> place = places_in(of_clusters);
    Order order = identity_order(graph_.vertices());
    std::ranges::stable_sort(order, {}, [&](Vertex vertex) { return place[cluster_of_[vertex]]; });
    return order;
  }

 private:
  static constexpr Vertex kNone = UINT32_MAX;

  /// Ascending, but for the source of a directed edge.
  [[nodiscard]] std::vector<Vertex> clusters_of(std::span<const Vertex> edge, bool directed) const {
    std::vector<Vertex> found;
    for (const Vertex vertex : edge) found.push_back(cluster_of_[vertex]);
    const Vertex source = found[0];
    detail::sort_unique(found);
    if (directed) std::iter_swap(found.begin(), std::ranges::find(found, source));
    return found;
  }

  [[nodiscard]] double levels_with(Vertex vertex) const {
    return cluster_of_[vertex] == kNone ? graph_.levels[vertex] : levels_[cluster_of_[vertex]];
  }

  /// The vertex itself if it has no neighbour. Of a long edge only some vertices are looked at.
  Vertex closest_to(Vertex vertex) {
    neighbours_.clear();
    for (const std::uint32_t e : graph_.edges_at[vertex]) {
      if (graph_.kinds[e].directed && !follows_directed_) continue;
      const std::span<const Vertex> edge = graph_.edges[e];
      for (std::size_t i = 0; i < std::min(edge.size(), tuning::kLongestRatedEdge); ++i) {
        const Vertex other = edge[(vertex + i) % edge.size()];
        if (other == vertex) continue;
        if (shared_[other] == 0) neighbours_.push_back(other);
        shared_[other] += graph_.kinds[e].strength / static_cast<double>(edge.size() - 1);
      }
    }
    std::pair<double, Vertex> best{0, vertex};
    for (const Vertex other : neighbours_) {
      const double rating = std::exchange(shared_[other], 0) / levels_with(other);
      if (rating > best.first) best = {rating, other};
    }
    return best.second;
  }

  void join(Vertex vertex, Vertex other) {
    if (cluster_of_[other] == kNone) {
      cluster_of_[other] = clusters();
      levels_.push_back(graph_.levels[other]);
    }
    if (other == vertex) return;
    cluster_of_[vertex] = cluster_of_[other];
    levels_[cluster_of_[other]] += graph_.levels[vertex];
  }

  const Hypergraph& graph_;
  bool follows_directed_;
  std::vector<Vertex> cluster_of_;
  std::vector<double> levels_;  // By cluster.
  std::vector<double> shared_;
  std::vector<Vertex> neighbours_;
};

/// The source of a directed edge does not belong among the other vertices but above them, so those
/// edges are followed only when the others are used up.
Clustering clustering_of(const Hypergraph& graph, detail::Random& random) {
  Clustering plain(graph, false, random);
  if (plain.clusters() < tuning::kLeastContraction * graph.vertices()) return plain;
  return {graph, true, random};
}

Order order_by_levels(const Hypergraph& graph, detail::Random& random) {
  throw_if_stop_requested();
  if (graph.edges.size() == 0) return identity_order(graph.vertices());
  const Clustering clustering = clustering_of(graph, random);
  Order order = clustering.expanded(order_by_levels(clustering.contracted(), random));
  return refine(graph, std::move(order), tuning::kShortRun, random);
}

}  // namespace

Order multilevel_order(const Hypergraph& graph, std::uint64_t seed, unsigned tries) {
  detail::Random random(seed);
  Order best = order_by_levels(graph, random);
  const Widths widths(std::ranges::max(cut_strengths(graph, best)));
  const std::size_t pins = graph.edges.total_items();
  for (unsigned tried = 1; tried < tries && tried * pins < tuning::kPinsForAllTries; ++tried) {
    Order next = order_by_levels(graph, random);
    if (widths.cost(graph, next) < widths.cost(graph, best)) best = std::move(next);
  }
  return refine(graph, std::move(best), tuning::kLongRun, random);
}

}  // namespace bddstream::order
