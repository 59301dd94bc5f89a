#pragma once

#include <span>
#include <vector>

#include "libproblem/search/problem.hpp"

namespace bddstream::order {

/// Every variable once, from the top down.
using Order = std::vector<search::Var>;

/// The quotas as sets of variables. Very long ones are left out: any order stretches them.
struct Hypergraph {
  explicit Hypergraph(const search::Problem& problem);

  common::Lists<search::Var> edges;
  common::Lists<std::uint32_t> edges_at;
};

Order identity_order(const search::Problem& problem);

/// Each variable's place in `order`.
std::vector<search::Var> places_in(std::span<const search::Var> order);

/// Aloul, Markov and Sakallah's FORCE: moves each variable to the mean centre of its constraints,
/// and repeats while that shortens them.
Order force_order(const Hypergraph& graph, Order start);

/// Recursive bisection with few constraints across each cut, as in their MINCE.
Order min_cut_order(const Hypergraph& graph, Order start);

/// The same order within each independent part of the problem, with the parts one after another.
Order separate_parts(const search::Problem& problem, Order order);

/// Stands for the size of the result: lower is better.
double order_cost(const search::Problem& problem);

}  // namespace bddstream::order
