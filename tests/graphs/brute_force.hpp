#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "libproblem/graphs/constraints.hpp"

namespace bddstream::graphs::testing {

/// One set of edges, judged by the definitions of the families and with no frontier.
class EdgeSet {
 public:
  EdgeSet(const Graph& graph, unsigned bits)
      : graph_(graph),
        bits_(bits),
        in_(graph.vertices),
        out_(graph.vertices),
        component_(graph.vertices) {
    std::iota(component_.begin(), component_.end(), 0);
    for (EdgeId id = 0; id < graph.edges.size(); ++id) {
      if (!has(id)) continue;
      const auto [from, to] = graph.edges[id];
      ++out_[from];
      ++in_[to];
      has_loop_ |= from == to;
      has_cycle_ |= component_[from] == component_[to];
      std::ranges::replace(component_, Vertex{component_[from]}, Vertex{component_[to]});
    }
    for (Vertex vertex = 0; vertex < graph.vertices; ++vertex) {
      if (degree(vertex) > 0) touched_.insert(component_[vertex]);
    }
  }

  [[nodiscard]] bool satisfies(const Constraints& wanted) const {
    for (const LinearConstraint& linear : wanted.linear) {
      double sum = 0;
      for (EdgeId id = 0; id < graph_.edges.size(); ++id)
        sum += has(id) ? linear.coefficients[id] : 0;
      if (sum < linear.least || sum > linear.most) return false;
    }
    const bool has_degrees = all_vertices([&](Vertex vertex) {
      return (degree(vertex) > 0 || !wanted.is_spanning) &&
             (!wanted.degrees.contains(vertex) || wanted.degrees.at(vertex).has(degree(vertex)));
    });
    return has_degrees && wanted.edge_counts.has(std::popcount(bits_)) && has_shape(wanted);
  }

 private:
  [[nodiscard]] bool has(EdgeId id) const { return (bits_ >> id & 1) != 0; }
  [[nodiscard]] unsigned degree(Vertex vertex) const { return in_[vertex] + out_[vertex]; }

  template <class Test>
  [[nodiscard]] bool all_vertices(Test test) const {
    for (Vertex vertex = 0; vertex < graph_.vertices; ++vertex) {
      if (!test(vertex)) return false;
    }
    return true;
  }

  [[nodiscard]] std::set<Vertex> components_of(const std::vector<Vertex>& vertices) const {
    std::set<Vertex> found;
    for (const Vertex vertex : vertices) found.insert(component_[vertex]);
    return found;
  }

  [[nodiscard]] bool is_path_or_cycle() const {
    return touched_.size() == 1 && !has_loop_ && all_vertices([&](Vertex vertex) {
             return graph_.is_directed ? in_[vertex] <= 1 && out_[vertex] <= 1
                                       : degree(vertex) <= 2;
           });
  }

  [[nodiscard]] bool is_end(std::optional<Vertex> end, const std::vector<unsigned>& edges) const {
    return !end || (degree(*end) == 1 && (!graph_.is_directed || edges[*end] == 1));
  }

  [[nodiscard]] bool is_partition(const NumberSet& parts) const {
    for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
      const auto [from, to] = graph_.edges[id];
      if (!has(id) && component_[from] == component_[to]) return false;
    }
    return parts.has(std::set(component_.begin(), component_.end()).size());
  }

  [[nodiscard]] bool has_groups(const Constraints& wanted) const {
    if (has_loop_ || (wanted.is_acyclic && has_cycle_)) return false;
    std::set<Vertex> taken;
    std::set<Vertex> plain = touched_;
    std::size_t empty_groups = 0;
    for (const std::vector<Vertex>& group : wanted.groups) {
      empty_groups += group.empty() ? 1 : 0;
      if (group.empty()) continue;
      if (components_of(group).size() > 1 || !taken.insert(component_[group[0]]).second)
        return false;
      plain.erase(component_[group[0]]);
    }
    return wanted.groups.empty() || plain.size() == empty_groups;
  }

  [[nodiscard]] bool has_shape(const Constraints& wanted) const {
    switch (wanted.shape) {
      case Shape::any:
        return true;
      case Shape::paths:
        return is_path_or_cycle() && !has_cycle_ && is_end(wanted.from, out_) &&
               is_end(wanted.to, in_);
      case Shape::cycles:
        return is_path_or_cycle() && has_cycle_;
      case Shape::trees:
        return touched_.size() == 1 && !has_cycle_;
      case Shape::forests:
        return !has_cycle_;
      case Shape::matchings:
        return all_vertices([&](Vertex vertex) { return degree(vertex) <= 1; });
      case Shape::connected:
        return components_of(wanted.terminals.value_or(component_)).size() <= 1;
      case Shape::partitions:
        return is_partition(wanted.parts);
      case Shape::groups:
        return has_groups(wanted);
    }
    return false;
  }

  const Graph& graph_;
  unsigned bits_;
  std::vector<unsigned> in_;
  std::vector<unsigned> out_;
  std::vector<Vertex> component_;  // By vertex, one vertex of its component.
  std::set<Vertex> touched_;       // The components that have an edge.
  bool has_loop_ = false;
  bool has_cycle_ = false;
};

}  // namespace bddstream::graphs::testing
