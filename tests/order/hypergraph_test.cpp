#include "libcompile/order/hypergraph.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

namespace bddstream::order {
namespace {

Hypergraph graph_of(Vertex vertices, const std::vector<std::vector<Vertex>>& edge_list,
                    std::vector<Hypergraph::Kind> kinds = {}) {
  detail::Lists<Vertex> edges;
  for (const std::vector<Vertex>& edge : edge_list) edges.push_back(edge);
  return {vertices, std::move(edges), std::move(kinds)};
}

int widest_cut(const Hypergraph& graph, const Order& order) {
  REQUIRE(std::ranges::is_permutation(order, identity_order(graph.vertices())));
  return std::ranges::max(cut_strengths(graph, order)) / Hypergraph::kBit;
}

Hypergraph random_graph(unsigned seed) {
  std::mt19937 random(seed);
  const Vertex vertices = 2 + random() % 40;
  std::vector<std::vector<Vertex>> edges(random() % 40);
  std::vector<Hypergraph::Kind> kinds;
  for (std::vector<Vertex>& edge : edges) {
    edge = identity_order(vertices);
    std::shuffle(edge.begin(), edge.end(), random);
    edge.resize(std::min<std::size_t>(vertices, 2 + random() % 4));
    kinds.push_back({static_cast<int>(1 + random() % 6), random() % 3 == 0});
  }
  Hypergraph graph = graph_of(vertices, edges, kinds);
  for (double& levels : graph.levels) levels = static_cast<double>(1 + random() % 3);
  return graph;
}

TEST_CASE("every order finds the line in a shuffled chain") {
  constexpr Vertex kLength = 60;
  std::vector<std::vector<Vertex>> links;
  for (Vertex i = 0; i + 1 < kLength; ++i)
    links.push_back({i * 23 % kLength, (i + 1) * 23 % kLength});
  const Hypergraph chain = graph_of(kLength, links);
  const Order shuffled = identity_order(kLength);
  CHECK(widest_cut(chain, shuffled) > 40);
  CHECK(widest_cut(chain, force_order(chain, shuffled)) <= 20);
  CHECK(widest_cut(chain, min_cut_order(chain, shuffled)) <= 5);
  CHECK(widest_cut(chain, tree_order(chain)) <= 2);
  CHECK(widest_cut(chain, multilevel_order(chain, 1)) == 1);
}

TEST_CASE("a tree's order has cuts of logarithmic size") {
  constexpr Vertex kSize = 4096;
  std::mt19937 random(1);
  std::vector<std::vector<Vertex>> families(kSize);
  for (Vertex i = 0; i < kSize; ++i) {
    families[i].push_back(i);
    if (i > 0) families[random() % i].push_back(i);
  }
  std::erase_if(families, [](const auto& family) { return family.size() < 2; });
  const Hypergraph tree = graph_of(kSize, families);
  CHECK(widest_cut(tree, tree_order(tree)) <= 12);
}

TEST_CASE("a directed edge costs nothing once its first vertex is last") {
  const Hypergraph graph = graph_of(4, {{0, 1, 2, 3}}, {{.directed = true}});
  CHECK(widest_cut(graph, {1, 0, 2, 3}) == 1);
  CHECK(multilevel_order(graph, 1).back() == 0);
}

TEST_CASE("refinement never raises the cost, and all orders have every vertex") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = random_graph(seed);
    detail::Random random(seed);
    const Order start = seed % 2 == 0 ? tree_order(graph) : multilevel_order(graph, seed);
    const Widths widths(Hypergraph::kBit * (widest_cut(graph, start) + 1));
    const Order refined = refine(graph, start, 8, random);
    REQUIRE(std::ranges::is_permutation(refined, start));
    CHECK(widths.cost(graph, refined) <= widths.cost(graph, start) * 1.000001);
  }
}

}  // namespace
}  // namespace bddstream::order
