#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libcompile/order/tuning.hpp"

namespace bddstream::order {
namespace {

/// The min-fill heuristic for a tree decomposition. It removes the node whose neighbours lack the
/// fewest links among them, and adds those links. That node and its neighbours make one bag. The
/// nodes are the vertices and then the edges of more than two vertices, so that a long edge costs
/// only one link for each vertex.
class Elimination {
 public:
  explicit Elimination(const Hypergraph& graph) : links_(graph.vertices()) {
    for (std::size_t e = 0; e < graph.edges.size(); ++e) add_edge(graph.edges[e]);
    gone_.resize(links_.size());
    marks_.resize(links_.size());
    for (std::vector<Vertex>& links : links_) {
      detail::sort_unique(links);
      degrees_.push_back(links.size());
      work_left_ += tuning::kEliminationWorkPerLink * std::ssize(links);
    }
    for (Vertex node = 0; node < links_.size(); ++node) enqueue(node);
    while (!queue_.empty() && work_left_ > 0) take_next();
  }

  /// Parents come before their children. What was too dense to take apart is a chain on top.
  [[nodiscard]] Order depth_first() const {
    const auto root = static_cast<Vertex>(links_.size());
    Order rising = sequence_;
    for (Vertex node = root; node-- > 0;) {
      if (!gone_[node]) rising.push_back(node);
    }
    const std::vector<Vertex> parents = parents_in(rising);
    std::vector<Vertex> sizes(root + 1, 1);
    for (const Vertex node : rising) sizes[parents[node]] += sizes[node];

    // A subtree's range of places follows its parent's place and its smaller siblings' ranges.
    Order by_size = rising;
    std::ranges::stable_sort(by_size, {}, [&](Vertex node) { return sizes[node]; });
    std::vector<Vertex> place(root + 1);
    std::vector<Vertex> used(root + 1, 1);
    used[root] = 0;
    for (const Vertex node : by_size) {
      place[node] = std::exchange(used[parents[node]], used[parents[node]] + sizes[node]);
    }
    for (std::size_t i = root; i-- > 0;) place[rising[i]] += place[parents[rising[i]]];
    return places_in(std::span(place).first(root));
  }

 private:
  using Score = std::pair<std::size_t, Vertex>;

  void add_edge(std::span<const Vertex> edge) {
    if (edge.size() == 2) return link(edge[0], edge[1]);
    links_.emplace_back();
    for (const Vertex vertex : edge) link(vertex, links_.size() - 1);
  }

  void link(Vertex a, Vertex b) {
    links_[a].push_back(b);
    links_[b].push_back(a);
  }

  /// Links to nodes that are gone are dropped only here, which keeps a hub's leaves cheap.
  std::span<const Vertex> neighbours(Vertex node) {
    work_left_ -= std::ssize(links_[node]);
    std::erase_if(links_[node], [&](Vertex other) { return gone_[other]; });
    return links_[node];
  }

  /// Calls `visit` for each pair of the node's neighbours that has no link.
  template <class Visit>
  void for_each_missing_link(Vertex node, Visit visit) {
    const std::span<const Vertex> around = neighbours(node);
    std::vector<Vertex> bag(around.begin(), around.end());
    std::ranges::stable_sort(bag, {}, [&](Vertex other) { return degrees_[other]; });
    for (std::size_t i = 0; i + 1 < bag.size(); ++i) {
      ++mark_;
      for (const Vertex other : neighbours(bag[i])) marks_[other] = mark_;
      for (const Vertex other : std::span(bag).subspan(i + 1)) {
        if (marks_[other] != mark_) visit(bag[i], other);
      }
    }
  }

  Score score(Vertex node) {
    std::size_t missing = 0;
    for_each_missing_link(node, [&](Vertex, Vertex) { ++missing; });
    return {missing * tuning::kWidestBag + degrees_[node], node};
  }

  void enqueue(Vertex node) {
    if (degrees_[node] < tuning::kWidestBag && work_left_ > 0) queue_.push(score(node));
  }

  void take_next() {
    throw_if_stop_requested();
    const auto [queued, node] = queue_.top();
    queue_.pop();
    if (gone_[node] || degrees_[node] >= tuning::kWidestBag) return;
    if (const Score now = score(node); now.first > queued) return queue_.push(now);
    for_each_missing_link(node, [&](Vertex a, Vertex b) {
      link(a, b);
      ++degrees_[a];
      ++degrees_[b];
    });
    gone_[node] = true;
    sequence_.push_back(node);
    for (const Vertex other : links_[node]) --degrees_[other];
    for (const Vertex other : links_[node]) enqueue(other);
  }

  /// A node's parent is the first of its bag to go after it.
  [[nodiscard]] std::vector<Vertex> parents_in(const Order& rising) const {
    const auto root = static_cast<Vertex>(rising.size());
    const std::vector<Vertex> turn = places_in(rising);
    std::vector<Vertex> parents(root);
    for (const Vertex node : rising) {
      Vertex first = gone_[node] ? root : turn[node] + 1;
      if (gone_[node]) {
        for (const Vertex other : links_[node]) first = std::min(first, turn[other]);
      }
      parents[node] = first == root ? root : rising[first];
    }
    return parents;
  }

  std::vector<std::vector<Vertex>> links_;  // For a node that is gone, the rest of its bag.
  std::vector<std::size_t> degrees_;
  std::vector<bool> gone_;
  std::vector<std::uint64_t> marks_;
  std::uint64_t mark_ = 0;
  std::int64_t work_left_ = tuning::kEliminationWork;
  std::priority_queue<Score, std::vector<Score>, std::greater<>> queue_;
  Order sequence_;
};

}  // namespace

Order tree_order(const Hypergraph& graph) {
  Order order = Elimination(graph).depth_first();
  std::erase_if(order, [&](Vertex node) { return node >= graph.vertices(); });
  return order;
}

}  // namespace bddstream::order
