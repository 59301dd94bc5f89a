#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/detail/lists.hpp"
#include "bddstream/detail/random.hpp"

namespace bddstream::order {

using Vertex = std::uint32_t;

/// Every vertex once, from the top down.
using Order = std::vector<Vertex>;

/// The structure of a problem, as far as it matters to an order. An edge joins vertices that share
/// a piece of information, which a BDD has to carry through all the levels between them. So the
/// edges across a cut bound the logarithm of the BDD's width there (Berman, 1991).
struct Hypergraph {
  /// Strengths count quarters of a bit.
  static constexpr int kBit = 4;

  struct Kind {
    int strength = kBit;

    /// The information is the first vertex's own, and is carried only downwards from there.
    bool directed = false;
  };

  /// Edges need two vertices or more, all different. Those past `edge_kinds` are of the default.
  Hypergraph(Vertex vertices, detail::Lists<Vertex> edge_list, std::vector<Kind> edge_kinds = {});

  /// The vertices at which an edge starts and ends, given the place of each.
  [[nodiscard]] std::pair<Vertex, Vertex> ends(std::size_t e, std::span<const Vertex> place) const;

  [[nodiscard]] Vertex vertices() const { return levels.size(); }

  detail::Lists<Vertex> edges;
  detail::Lists<std::uint32_t> edges_at;
  std::vector<Kind> kinds;

  /// By vertex: how many levels of the BDD it stands for.
  std::vector<double> levels;
};

Order identity_order(Vertex vertices);
Order reversed(Order order);

/// `start`, and after it the other vertices in ascending order.
Order completed(Order start, Vertex vertices);

/// Each vertex's place in `order`.
std::vector<Vertex> places_in(std::span<const Vertex> order);

/// The strength of the edges across the cut above each place, and a last 0.
std::vector<int> cut_strengths(const Hypergraph& graph, const Order& order);

/// The width that a cut of some strength stands for, among cuts not much above `widest`.
class Widths {
 public:
  explicit Widths(int widest);

  double operator()(int strength) const {
    return table_[std::min<std::size_t>(strength, table_.size() - 1)];
  }

  /// An estimate of the size of the BDD: the sum, over the vertices, of their levels times the
  /// width above them.
  [[nodiscard]] double cost(const Hypergraph& graph, const Order& order) const;

 private:
  std::vector<double> table_;
};

/// Aloul, Markov and Sakallah's FORCE: moves each vertex to the mean centre of its edges, and
/// repeats while that shortens them.
Order force_order(const Hypergraph& graph, Order start);

/// Recursive bisection with few edges across each cut, as in the same authors' MINCE.
Order min_cut_order(const Hypergraph& graph, Order start);

/// Depth first through a min-fill tree decomposition, smallest subtree first.
Order tree_order(const Hypergraph& graph);

/// Contracts close vertices again and again, orders the few that are left, and refines that order
/// as it undoes each contraction, as Safro, Ron and Brandt do for linear arrangements. Every seed
/// gives another order. The result is the best of `tries`, or of fewer if the graph is large.
Order multilevel_order(const Hypergraph& graph, std::uint64_t seed, unsigned tries = 1);

/// Lowers Widths::cost() by moving runs of up to `longest_run` neighbours, each to its best place.
Order refine(const Hypergraph& graph, Order start, Vertex longest_run, detail::Random& random);

}  // namespace bddstream::order
