#include "libproblem/graphs/vertex_orders.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <unordered_set>

#include "bddstream/detail/hash.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/graphs/tuning.hpp"

namespace bddstream::graphs {
namespace {

/// For each place in the beam, so many extensions are kept until the repeated ones are dropped.
constexpr std::size_t kSpareExtensions = 3;

using Distances = std::vector<std::uint32_t>;

/// The distances from some vertices, each of which is the farthest from those before it in total.
std::vector<Distances> landmark_distances(const Graph& graph) {
  const Incidence incidence = incidence_of(graph);
  const Distances from_any = distances_from(0, graph, incidence);
  Vertex next = std::ranges::max_element(from_any) - from_any.begin();
  std::vector<double> spread(graph.vertices);
  std::vector<Distances> all;
  while (all.size() < std::min<std::size_t>(tuning::kLandmarks, graph.vertices)) {
    const Distances& distances = all.emplace_back(distances_from(next, graph, incidence));
    // Squares prefer the corners of a mesh to its middle, where plain sums would tie.
    for (Vertex vertex = 0; vertex < graph.vertices; ++vertex) {
      spread[vertex] += static_cast<double>(distances[vertex]) * distances[vertex];
    }
    spread[next] = -HUGE_VAL;
    next = std::ranges::max_element(spread) - spread.begin();
  }
  return all;
}

}  // namespace

std::vector<VertexOrder> sweeping_orders(const Graph& graph) {
  const std::vector<Distances> landmarks = landmark_distances(graph);
  std::vector<VertexOrder> orders;
  for (std::size_t second = 1; second < landmarks.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      throw_if_stop_requested();
      VertexOrder& order = orders.emplace_back(graph.vertices);
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](Vertex vertex) {
        const std::int64_t near = landmarks[first][vertex];
        return std::tuple(near - landmarks[second][vertex], near, vertex);
      });
    }
  }
  return orders;
}

BeamSearch::BeamSearch(const Graph& graph) : links_(graph.vertices), closes_(graph.vertices) {
  const Incidence incidence = incidence_of(graph);
  for (Vertex vertex = 0; vertex < graph.vertices; ++vertex) {
    std::vector<Vertex> others;
    for (const EdgeId id : incidence[vertex]) others.push_back(graph.edges[id].other(vertex));
    std::ranges::sort(others);
    neighbours_.push_back({others.begin(), std::unique(others.begin(), others.end())});
  }
}

std::optional<VertexOrder> BeamSearch::run(Vertex first, std::size_t width,
                                           std::uint64_t most_steps) {
  const std::size_t vertices = neighbours_.size();
  std::vector<Placed> beam{{{}, std::vector<bool>(vertices), {}}};
  std::vector<Placed> next;
  detail::Lists<std::pair<std::uint32_t, Vertex>> history;
  std::vector<std::pair<std::uint32_t, Vertex>> choices;
  extensions_ = {extension(beam[0], 0, first)};
  for (steps_ = 0; !extensions_.empty(); beam.swap(next)) {
    if (steps_ > most_steps) return std::nullopt;
    throw_if_stop_requested();
    keep_best_distinct(width);
    next.resize(extensions_.size());
    choices.clear();
    for (const Extension& by : extensions_) {
      extend(beam[by.parent], by, next[choices.size()]);
      choices.emplace_back(by.parent, by.vertex);
    }
    history.push_back(choices);
    extensions_.clear();
    for (std::uint32_t at = 0; at < next.size(); ++at) {
      list_extensions(next[at], at);
      if (extensions_.size() > 2 * kSpareExtensions * width) keep_best(kSpareExtensions * width);
    }
  }
  VertexOrder order(vertices);
  std::uint32_t member = 0;
  for (std::size_t at = vertices; at-- > 0;) std::tie(member, order[at]) = history[at][member];
  return order;
}

BeamSearch::Extension BeamSearch::extension(const Placed& placed, std::uint32_t parent,
                                            Vertex vertex) const {
  const std::uint32_t unplaced = neighbours_[vertex].size() - links_[vertex];
  Score score = placed.score;
  score.hash ^= detail::hash_words(detail::hash_words(vertex + 1));
  score.size += (unplaced > 0 ? 1 : 0) - closes_[vertex];
  score.cut += unplaced - links_[vertex];
  const double rank =
      score.size + tuning::kCutWeight * score.cut + tuning::kPastWeight * score.cost;
  return {score, rank, parent, vertex};
}

/// A vertex that does not widen the frontier can be placed at once, with no loss later.
void BeamSearch::list_extensions(const Placed& placed, std::uint32_t parent) {
  for (const Open& open : placed.frontier) {
    steps_ += neighbours_[open.vertex].size();
    for (const Vertex neighbour : neighbours_[open.vertex]) {
      if (placed.has[neighbour]) continue;
      if (links_[neighbour]++ == 0) candidates_.push_back(neighbour);
      closes_[neighbour] += open.unplaced == 1 ? 1 : 0;
    }
  }
  const std::size_t start = extensions_.size();
  for (const Vertex vertex : candidates_) {
    extensions_.push_back(extension(placed, parent, vertex));
    links_[vertex] = closes_[vertex] = 0;
  }
  steps_ += 4 * candidates_.size();
  candidates_.clear();
  const auto own = std::span(extensions_).subspan(start);
  const auto narrowest = std::ranges::min_element(
      own, {}, [](const Extension& by) { return std::pair(by.score.size, by.score.cut); });
  if (narrowest == own.end() || narrowest->score.size > placed.score.size) return;
  own[0] = *narrowest;
  extensions_.resize(start + 1);
}

void BeamSearch::keep_best(std::size_t count) {
  const auto last = extensions_.begin() + std::min(extensions_.size(), count);
  std::nth_element(extensions_.begin(), last, extensions_.end());
  extensions_.erase(last, extensions_.end());
}

/// Several members of the beam may lead to the same set.
void BeamSearch::keep_best_distinct(std::size_t width) {
  keep_best(kSpareExtensions * width);
  std::sort(extensions_.begin(), extensions_.end());
  steps_ += 32 * extensions_.size();
  std::unordered_set<std::uint64_t> seen(2 * width);
  std::erase_if(extensions_, [&](const Extension& by) {
    return seen.size() == width || !seen.insert(by.score.hash).second;
  });
}

void BeamSearch::extend(const Placed& parent, const Extension& by, Placed& child) {
  child.score = by.score;
  const auto [less, more] = std::minmax({by.score.cost, 2.0 * by.score.size});
  child.score.cost = more + std::log2(1 + std::exp2(less - more));
  child.has = parent.has;
  child.has[by.vertex] = true;
  child.frontier.clear();
  std::uint32_t unplaced = neighbours_[by.vertex].size();
  for (const Vertex neighbour : neighbours_[by.vertex]) links_[neighbour] = 1;
  for (const auto& [vertex, before] : parent.frontier) {
    unplaced -= links_[vertex];
    if (before > links_[vertex]) child.frontier.push_back({vertex, before - links_[vertex]});
  }
  for (const Vertex neighbour : neighbours_[by.vertex]) links_[neighbour] = 0;
  if (unplaced > 0) child.frontier.push_back({by.vertex, unplaced});
  steps_ += 16 + parent.frontier.size() + parent.has.size() / 512;
}

}  // namespace bddstream::graphs
