#include "libproblem/solve/constraint_graph.hpp"

#include <algorithm>

namespace bddstream::solve {

using order::Hypergraph;
using search::Problem;
using search::Var;

Hypergraph scope_graph(const Problem& problem) {
  constexpr std::size_t kLongestEdge = 256;
  const common::Lists<Var> scopes = problem.scopes();
  common::Lists<Var> edges;
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    if (scopes[i].size() >= 2 && scopes[i].size() <= kLongestEdge) edges.push_back(scopes[i]);
  }
  return {problem.variables(), std::move(edges)};
}

order::Order separate_parts(const Problem& problem, order::Order order) {
  const std::vector<Var> place = order::places_in(order);
  order::Order leader =
      order::identity_order(problem.variables());  // Over places: a part is led by its first.
  const auto find = [&](Var at) {
    while (leader[at] != at) at = leader[at] = leader[leader[at]];
    return at;
  };
  const common::Lists<Var> scopes = problem.scopes();
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    for (const Var var : scopes[i]) {
      const Var a = find(place[var]);
      const Var b = find(place[scopes[i][0]]);
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  std::ranges::stable_sort(order, {}, [&](Var var) { return find(place[var]); });
  return order;
}

}  // namespace bddstream::solve
