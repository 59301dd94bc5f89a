#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "bddstream/detail/set_graph.hpp"

namespace bddstream::fault_tree {

/// Questions on families whose sets cost the sum of their items' costs, none of them negative.
class CostedSets {
 public:
  using Family = detail::SetGraph::Family;

  CostedSets(detail::SetGraph& graph, std::vector<double> costs)
      : graph_(graph), costs_(std::move(costs)) {}

  /// The sets that cost at most `budget`.
  Family within(Family f, double budget) { return filter(f, budget).sets; }

  /// The items of up to `count` sets, the cheapest first.
  std::vector<std::vector<std::uint32_t>> cheapest(Family f, std::uint64_t count);

 private:
  struct Extremes {
    double least;
    double most;
    bool is_known = true;
  };

  /// What every budget from `from` up to, but not at, `to` leaves of a family.
  struct Filtered {
    Family sets;
    double from;
    double to;
  };

  Extremes extremes(Family f);
  Filtered filter(Family f, double budget);

  detail::SetGraph& graph_;
  std::vector<double> costs_;
  SpillArray<Extremes> extremes_{cache_allowance() / 2};
  std::map<std::pair<Family, double>, Filtered> filtered_;  // By the family and `to`.
  detail::Poll poll_;
};

}  // namespace bddstream::fault_tree
