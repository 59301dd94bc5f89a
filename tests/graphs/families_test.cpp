#include <doctest/doctest.h>

#include <cmath>
#include <utility>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/error.hpp"
#include "libproblem/graphs/diagram.hpp"
#include "libproblem/graphs/measure.hpp"
#include "tests/graphs/brute_force.hpp"
#include "tests/graphs/random_problem.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::graphs::testing {
namespace {

constexpr Shape kShapes[] = {Shape::any,       Shape::paths,      Shape::cycles,
                             Shape::trees,     Shape::forests,    Shape::matchings,
                             Shape::connected, Shape::partitions, Shape::groups};

std::vector<unsigned> members_of(const RandomProblem& problem) {
  std::vector<unsigned> members;
  for (unsigned bits = 0; bits < 1U << problem.graph.edges.size(); ++bits) {
    if (EdgeSet(problem.graph, bits).satisfies(problem.constraints)) members.push_back(bits);
  }
  return members;
}

/// The sets of a diagram of either kind, from a level down, each joined to `bits`.
void list_sets(const sweep::Diagram& diagram, sweep::Skipped skipped, std::span<const EdgeId> order,
               sweep::Wide edge, Level level, unsigned bits, std::vector<unsigned>& sets) {
  if (edge == 0) return;
  if (level > order.size()) return sets.push_back(bits);
  const auto [low, high] = diagram.cofactors(edge, level);
  list_sets(diagram, skipped, order, low, level + 1, bits, sets);
  if (skipped == sweep::Skipped::is_zero && diagram.level_of(edge) != level) return;
  list_sets(diagram, skipped, order, high, level + 1, bits | 1U << order[level - 1], sets);
}

void check_diagrams(sweep::Store& store, RandomProblem& problem,
                    const std::vector<unsigned>& members) {
  for (const auto skipped : {sweep::Skipped::is_free, sweep::Skipped::is_zero}) {
    const std::vector<EdgeId> order = problem.below(2) == 0
                                          ? problem.shuffled_order()
                                          : choose_order(problem.graph, problem.constraints);
    const sweep::Diagram diagram =
        build_diagram(store, problem.graph, problem.constraints, order, skipped);
    std::vector<unsigned> sets;
    list_sets(diagram, skipped, order, diagram.root, 1, 0, sets);
    std::ranges::sort(sets);
    REQUIRE(sets == members);
  }
}

struct Chances {
  Chances(RandomProblem& problem, const std::vector<unsigned>& members) {
    while (by_edge.size() < problem.graph.edges.size()) {
      by_edge.emplace_back(mpq_class(problem.below(21)) / 20);
    }
    for (const unsigned bits : members) {
      double chance = 1;
      for (EdgeId id = 0; id < by_edge.size(); ++id) {
        chance *= (bits >> id & 1) != 0 ? by_edge[id].get_d() : 1 - by_edge[id].get_d();
      }
      of_family += chance;
    }
  }

  std::vector<mpq_class> by_edge;
  double of_family = 0;
};

void check_sums(sweep::Store& store, RandomProblem& problem, const std::vector<unsigned>& members) {
  MeasureOptions options;
  if (problem.below(2) == 0) options.order = problem.shuffled_order();
  const auto count = count_sets(store, problem.graph, problem.constraints, options);
  REQUIRE(count.lower == members.size());
  REQUIRE(count.upper == members.size());
  const Chances chances(problem, members);
  const auto chance =
      probability_of(store, problem.graph, problem.constraints, chances.by_edge, options);
  REQUIRE(std::abs(chance.lower.to_double() - chances.of_family) <= 1e-11 * chances.of_family);
}

Graph grid_graph(Vertex side) {
  Graph grid{side * side};
  for (Vertex vertex = 0; vertex < grid.vertices; ++vertex) {
    if (vertex % side + 1 < side) grid.edges.push_back({vertex, vertex + 1});
    if (vertex + side < grid.vertices) grid.edges.push_back({vertex, vertex + side});
  }
  return grid;
}

TEST_CASE("every family agrees with brute force, as a diagram of each kind and as a sum") {
  for (const Shape shape : kShapes) {
    unsigned inhabited = 0;
    const unsigned seeds = rounds(shape == Shape::paths ? 600U : 240U);
    for (unsigned seed = 0; seed < seeds; ++seed) {
      CAPTURE(static_cast<int>(shape));
      CAPTURE(seed);
      const detail::ShrunkThresholds shrunk(seed % 3 == 0 ? seed % 7 * seed + 1 : 0);
      RandomProblem problem(seed * 16 + static_cast<unsigned>(shape), shape);
      const std::vector<unsigned> members = members_of(problem);
      inhabited += members.empty() ? 0 : 1;
      sweep::Store store({.threads = 1 + seed % 4});
      check_diagrams(store, problem, members);
      check_sums(store, problem, members);
    }
    CHECK(inhabited > seeds / 4);
  }
}

TEST_CASE("a sum that is stopped at any level gives true bounds") {
  unsigned informative = 0;
  for (unsigned seed = 0; seed < rounds(400U); ++seed) {
    CAPTURE(seed);
    RandomProblem problem(seed, kShapes[seed % std::size(kShapes)]);
    const std::vector<unsigned> members = members_of(problem);
    const Chances chances(problem, members);
    const unsigned last_level = problem.below(8);
    unsigned levels = 0;
    sweep::Store store({.on_level = [&](std::uint64_t, std::uint64_t) {
      if (levels++ >= last_level) throw Stopped(StopReason::timeout);
    }});
    const auto count = count_sets(store, problem.graph, problem.constraints);
    REQUIRE(count.lower <= members.size());
    REQUIRE(count.upper >= members.size());
    REQUIRE(count.upper <= 1U << problem.graph.edges.size());
    REQUIRE((count.stopped == StopReason::timeout) == (levels > last_level));
    informative += count.lower > 0 && count.lower < count.upper ? 1 : 0;
    levels = 0;
    const auto chance = probability_of(store, problem.graph, problem.constraints, chances.by_edge);
    REQUIRE(chance.lower.to_double() <= chances.of_family * (1 + 1e-11));
    REQUIRE(chance.upper.to_double() >= chances.of_family * (1 - 1e-11));
  }
  CHECK(informative >= rounds(400U) / 100);
}

TEST_CASE("counts of several words survive levels that are split and on disk") {
  const Graph grid = grid_graph(7);
  for (const std::uint64_t seed : {0, 1, 2}) {
    const detail::ShrunkThresholds shrunk(seed);
    sweep::Store store({.threads = 3});
    // OEIS A007764 and A007341.
    CHECK(count_sets(store, grid, {.shape = Shape::paths, .from = 0, .to = 48}).lower == 575780564);
    CHECK(count_sets(store, grid, {.shape = Shape::trees, .is_spanning = true}).lower ==
          mpz_class("19872369301840986112"));
  }
}

TEST_CASE("paths and cycles are the same whether each state is decided or each case") {
  Graph grid = grid_graph(5);
  for (EdgeId id = grid.edges.size(); id-- > 0;) {
    if (id % 7 != 0) grid.edges.push_back({grid.edges[id].to, grid.edges[id].from});
  }
  for (const bool is_directed : {false, true}) {
    grid.is_directed = is_directed;
    for (Constraints family : {Constraints{Shape::cycles}, Constraints{Shape::paths},
                               Constraints{Shape::paths, 7}, Constraints{Shape::paths, 7, 13}}) {
      sweep::Store store;
      const mpz_class by_cases = count_sets(store, grid, family).lower;
      // The rule for a limited length has no cases. The two lengths make up the whole family.
      family.edge_counts = NumberSet(0, 23);
      const mpz_class short_ones = count_sets(store, grid, family).lower;
      family.edge_counts = NumberSet(24, 25);
      CHECK(by_cases == short_ones + count_sets(store, grid, family).lower);
    }
  }
}

TEST_CASE("long chains and bundles become weights of many words") {
  // Each edge of K4 is a chain of 50 links, and each link is 3 parallel edges.
  constexpr unsigned kLinks = 50;
  Graph graph{4};
  for (const Edge edge : {Edge{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}) {
    for (Vertex at = edge.from, link = 1; link <= kLinks; ++link) {
      const Vertex next = link == kLinks ? edge.to : graph.vertices++;
      graph.edges.insert(graph.edges.end(), 3, {std::exchange(at, next), next});
    }
  }
  mpz_class whole;
  mpz_ui_pow_ui(whole.get_mpz_t(), 3, kLinks);
  const mpz_class broken = whole / 3 * kLinks;
  sweep::Store store;
  CHECK(count_sets(store, graph, {.shape = Shape::paths, .from = 0, .to = 1}).lower ==
        whole + 2 * whole * whole + 2 * whole * whole * whole);
  CHECK(count_sets(store, graph, {.shape = Shape::trees, .is_spanning = true}).lower ==
        16 * whole * whole * whole * broken * broken * broken);
}

TEST_CASE("constraints that do not fit the graph are refused") {
  const Graph grid = grid_graph(2);
  sweep::Store store;
  CHECK_THROWS_AS(count_sets(store, grid, {.shape = Shape::paths, .from = 4}), Error);
  CHECK_THROWS_AS(count_sets(store, grid, {.shape = Shape::paths, .from = 1, .to = 1}), Error);
  CHECK_THROWS_AS(count_sets(store, grid, {.linear = {{{1.0}}}}), Error);
  CHECK_THROWS_AS(probability_of(store, grid, {}, std::vector<mpq_class>(4, 2)), Error);
}

TEST_CASE("an order has each edge once, and finds a narrow frontier in a shuffled graph") {
  for (unsigned seed = 0; seed < rounds(200U); ++seed) {
    RandomProblem problem(seed, kShapes[seed % std::size(kShapes)]);
    problem.graph.vertices = 40;
    for (unsigned more = problem.below(70); more > 0; --more) {
      problem.graph.edges.push_back({problem.below(40), problem.below(40)});
    }
    const detail::ShrunkThresholds shrunk(1);
    std::vector<EdgeId> order = choose_order(problem.graph, problem.constraints);
    std::ranges::sort(order);
    REQUIRE(order == input_order(problem.graph));
  }
  RandomProblem problem(0, Shape::any);
  problem.graph = grid_graph(10);
  const Graph shuffled = with_edges(problem.graph, problem.shuffled_order());
  const Constraints cycles{Shape::cycles};
  const Forecast found = forecast(with_edges(shuffled, choose_order(shuffled, cycles)), cycles);
  CHECK(forecast(shuffled, cycles).frontier > 50);
  CHECK(found.frontier <= 11);
  CHECK(found.log2_states < forecast(problem.graph, cycles).log2_states + 0.5);
}

}  // namespace
}  // namespace bddstream::graphs::testing
