#pragma once

#include <cstddef>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/problem.hpp"

namespace bddstream::solve {

enum class Schedule {
  /// Each step works near the top of the result so far, which is a part of the final one.
  bottom_up,

  /// Counts over many variables first, and then the shortest spans. Where solutions are rare, it is
  /// what prunes that must come early.
  counts_first,
};

/// Builds a problem with_functions(), in an sbdd::Manager or a FunctionManager that has its
/// variables. Small constraints are joined into clusters, so that the large result is walked only
/// once for each of those. A hidden variable is quantified with its last cluster.
template <class Manager>
class Conjunction {
 public:
  using Value = decltype(std::declval<Manager>().constant(true));

  Conjunction(search::Problem problem, Manager manager, Schedule schedule = Schedule::bottom_up);

  /// Goes on from where it was. A step that has begun may overdraw, and later turns pay for it.
  effort::Outcome<Value> advance(effort::Steps steps);

  [[nodiscard]] const Manager& manager() const { return manager_; }

  /// The share of the constraints that are in.
  [[nodiscard]] double progress() const;

 private:
  void add_cluster();
  [[nodiscard]] sbdd::Bdd constraint(std::size_t index) const;

  search::Problem problem_;
  Manager manager_;
  std::vector<std::size_t> sequence_;  // Indices of the problem's scopes.
  std::vector<search::Var> tops_;      // By place in the sequence, as is the next.
  detail::Lists<search::Var> finished_;
  std::size_t done_ = 0;
  Value result_;
  effort::Steps allowed_;  // In all, as the manager counts.
};

/// The problem as one function, however long that takes. Throws std::bad_alloc if it does not fit.
search::Problem conjoin_in_memory(const search::Problem& problem);

/// The problem with this one function in the place of its constraints.
search::Problem solved_as(const search::Problem& problem, sbdd::Bdd function);

}  // namespace bddstream::solve
