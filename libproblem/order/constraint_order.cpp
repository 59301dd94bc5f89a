#include "libproblem/order/constraint_order.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/stop.hpp"

namespace bddstream::order {

using search::Lit;
using search::Problem;
using search::Var;
using search::var_of;

namespace {

std::uint64_t total_span(const Hypergraph& graph, const std::vector<Var>& place) {
  std::uint64_t total = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [first, last] =
        std::ranges::minmax(graph.edges[e], {}, [&](Var v) { return place[v]; });
    total += place[last] - place[first];
  }
  return total;
}

void move_to_centres(const Hypergraph& graph, const std::vector<Var>& place, Order& order) {
  std::vector<double> target(order.size());
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    double sum = 0;
    for (const Var var : graph.edges[e]) sum += place[var];
    for (const Var var : graph.edges[e]) target[var] += sum / graph.edges[e].size();
  }
  for (const Var var : order) {
    const std::size_t degree = graph.edges_at[var].size();
    target[var] = degree == 0 ? place[var] : target[var] / degree;
  }
  std::ranges::stable_sort(order, {}, [&](Var var) { return target[var]; });
}

/// How many of some ranges of variables each cut passes through.
class Crossings {
 public:
  explicit Crossings(Var variables) : changes_(variables + 1) {}
  void add(Var first, Var last) {
    ++changes_[first];
    --changes_[last];
  }
  /// Call for each variable in turn.
  std::int64_t below(Var var) { return count_ += changes_[var]; }

 private:
  std::vector<std::int64_t> changes_;
  std::int64_t count_ = 0;
};

}  // namespace

Hypergraph::Hypergraph(const Problem& problem) {
  constexpr std::size_t kLongestEdge = 256;
  std::vector<Var> edge;
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const std::span<const Lit> literals = problem.quota(i).literals;
    if (literals.size() < 2 || literals.size() > kLongestEdge) continue;
    edge.resize(literals.size());
    std::ranges::transform(literals, edge.begin(), var_of);
    edges.push_back(edge);
  }
  edges_at = common::Lists<std::uint32_t>(problem.variables(), [&](auto add) {
    for (std::uint32_t e = 0; e < edges.size(); ++e) {
      for (const Var var : edges[e]) add(var, e);
    }
  });
}

Order identity_order(const Problem& problem) {
  Order order(problem.variables());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

std::vector<Var> places_in(std::span<const Var> order) {
  std::vector<Var> place(order.size());
  for (Var i = 0; i < order.size(); ++i) place[order[i]] = i;
  return place;
}

Order force_order(const Hypergraph& graph, Order start) {
  constexpr int kMostRounds = 100;
  constexpr int kPatience = 4;
  Order order = start;
  Order best = std::move(start);
  std::uint64_t best_span = UINT64_MAX;
  for (int round = 0, best_round = 0; round < std::min(kMostRounds, best_round + kPatience);
       ++round) {
    throw_if_stop_requested();
    const std::vector<Var> place = places_in(order);
    if (const std::uint64_t span = total_span(graph, place); span < best_span) {
      best = order;
      best_span = span;
      best_round = round;
    }
    move_to_centres(graph, place, order);
  }
  return best;
}

Order separate_parts(const Problem& problem, Order order) {
  const std::vector<Var> place = places_in(order);
  Order leader = identity_order(problem);  // Over places: a part is led by its first.
  const auto find = [&](Var at) {
    while (leader[at] != at) at = leader[at] = leader[leader[at]];
    return at;
  };
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const std::span<const Lit> literals = problem.quota(i).literals;
    for (const Lit lit : literals) {
      const Var a = find(place[var_of(lit)]);
      const Var b = find(place[var_of(literals[0])]);
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  std::ranges::stable_sort(order, {}, [&](Var var) { return find(place[var]); });
  return order;
}

/// The logarithm of the width at a cut is at most the number of constraints across it, and also the
/// number of variables on either side that those mention. Squares make the widest cuts count most.
double order_cost(const Problem& problem) {
  Crossings quotas(problem.variables());
  std::vector<Var> first_neighbour = identity_order(problem);
  std::vector<Var> last_neighbour = first_neighbour;
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const std::span<const Lit> literals = problem.quota(i).literals;
    if (literals.empty()) continue;
    const Var first = var_of(literals.front());
    const Var last = var_of(literals.back());
    quotas.add(first, last);
    for (const Lit lit : literals) {
      first_neighbour[var_of(lit)] = std::min(first_neighbour[var_of(lit)], first);
      last_neighbour[var_of(lit)] = std::max(last_neighbour[var_of(lit)], last);
    }
  }
  Crossings above(problem.variables());
  Crossings below(problem.variables());
  for (Var var = 0; var < problem.variables(); ++var) {
    above.add(var, last_neighbour[var]);
    below.add(first_neighbour[var], var);
  }
  double cost = 0;
  for (Var var = 0; var < problem.variables(); ++var) {
    const double width = std::min({quotas.below(var), above.below(var), below.below(var)});
    cost += width * width;
  }
  return cost;
}

}  // namespace bddstream::order
