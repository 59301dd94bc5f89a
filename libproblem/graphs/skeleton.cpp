#include "libproblem/graphs/skeleton.hpp"

#include <algorithm>
#include <numeric>

namespace bddstream::graphs {

Skeleton::Skeleton(const Graph& graph)
    : graph_(graph),
      incidence_(incidence_of(graph)),
      is_used_(graph.edges.size()),
      degrees_(graph.vertices),
      is_branch_(graph.vertices),
      hanging_(graph.vertices),
      anchors_(graph.vertices),
      core_{graph.vertices} {
  std::iota(anchors_.begin(), anchors_.end(), 0);
  peel_trees();
  contract_chains();
  std::for_each(peeled_.rbegin(), peeled_.rend(),
                [&](Vertex leaf) { anchors_[leaf] = anchors_[anchors_[leaf]]; });
}

void Skeleton::peel_trees() {
  std::vector<Vertex> leaves;
  for (Vertex vertex = 0; vertex < graph_.vertices; ++vertex) {
    degrees_[vertex] = incidence_[vertex].size();
    if (degrees_[vertex] == 1) leaves.push_back(vertex);
  }
  std::vector<std::uint32_t> below(graph_.vertices, 1);
  std::vector<std::uint32_t> tree_sizes(graph_.edges.size());
  for (std::size_t next = 0; next < leaves.size(); ++next) {
    const Vertex leaf = leaves[next];
    if (degrees_[leaf] == 0) continue;
    const EdgeId id =
        *std::ranges::find_if(incidence_[leaf], [&](EdgeId e) { return !is_used_[e]; });
    const Vertex parent = anchors_[leaf] = graph_.edges[id].other(leaf);
    is_used_[id] = true;
    degrees_[leaf] = 0;
    below[parent] += tree_sizes[id] = below[leaf];
    hanging_[parent].push_back(id);
    peeled_.push_back(leaf);
    if (--degrees_[parent] == 1) leaves.push_back(parent);
  }
  for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
    if (!graph_.edges[id].is_loop()) continue;
    is_used_[id] = true;
    hanging_[graph_.edges[id].from].push_back(id);
  }
  // A vertex leaves the frontier before its last tree is decided, so that should be the largest.
  for (std::vector<EdgeId>& edges : hanging_) {
    std::ranges::sort(edges, {}, [&](EdgeId id) { return std::pair(tree_sizes[id], id); });
  }
}

/// Follows a chain along the edge `first`, and moves `at` to where it ends. A ring with no branch
/// ends where it started.
std::vector<EdgeId> Skeleton::chain_from(Vertex& at, EdgeId first) const {
  const Vertex start = at;
  std::vector<EdgeId> chain{first};
  for (at = graph_.edges[first].other(at); !is_branch_[at] && at != start;) {
    chain.push_back(*std::ranges::find_if(
        incidence_[at], [&](EdgeId id) { return !is_used_[id] && id != chain.back(); }));
    at = graph_.edges[chain.back()].other(at);
  }
  return chain;
}

void Skeleton::contract_chains() {
  for (Vertex vertex = 0; vertex < graph_.vertices; ++vertex) {
    is_branch_[vertex] = degrees_[vertex] > 2;
  }
  for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
    if (is_used_[id]) continue;
    Edge ends = graph_.edges[id];
    const EdgeId last = chain_from(ends.from, id).back();
    ends.to = ends.from;
    std::vector<EdgeId> chain = chain_from(ends.to, last);
    if (ends.is_loop()) {
      // The core has no loop, so a ring is cut in two, at this edge's ends.
      ends = graph_.edges[id];
      is_branch_[ends.from] = is_branch_[ends.to] = true;
      chain = {id};
    }
    Vertex at = ends.from;
    for (const EdgeId link : chain) {
      is_used_[link] = true;
      at = graph_.edges[link].other(at);
      if (at != ends.to) anchors_[at] = ends.from;
    }
    core_.edges.push_back(ends);
    chains_.push_back(chain);
  }
}

void Skeleton::list_hanging(Vertex root, std::vector<EdgeId>& order) const {
  std::vector<std::pair<Vertex, std::size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    auto& [vertex, next] = stack.back();
    if (next == hanging_[vertex].size()) {
      stack.pop_back();
      continue;
    }
    const EdgeId id = order.emplace_back(hanging_[vertex][next++]);
    if (!graph_.edges[id].is_loop()) stack.emplace_back(graph_.edges[id].other(vertex), 0);
  }
}

std::vector<EdgeId> Skeleton::expand(std::span<const EdgeId> core_order) const {
  std::vector<EdgeId> order;
  std::vector<bool> is_seen(graph_.vertices);
  for (const Vertex vertex : peeled_) is_seen[vertex] = true;
  const auto visit = [&](Vertex vertex) {
    if (!is_seen[vertex]) list_hanging(vertex, order);
    is_seen[vertex] = true;
  };
  for (const EdgeId id : core_order) {
    const Edge ends = core_.edges[id];
    const bool is_backward = is_seen[ends.to] && !is_seen[ends.from];
    Vertex at = is_backward ? ends.to : ends.from;
    visit(at);
    const std::span<const EdgeId> chain = chains_[id];
    for (std::size_t step = 0; step < chain.size(); ++step) {
      order.push_back(chain[is_backward ? chain.size() - 1 - step : step]);
      visit(at = graph_.edges[order.back()].other(at));
    }
  }
  for (Vertex vertex = 0; vertex < graph_.vertices; ++vertex) visit(vertex);
  return order;
}

}  // namespace bddstream::graphs
