#pragma once

#include <cstddef>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

enum class Schedule {
  /// Each step works near the top of the result so far, most of which stays in the final result.
  bottom_up,

  /// Cardinality constraints over many variables come first, and then the shortest spans. Where
  /// solutions are rare, the constraints that prune most must come early.
  counts_first,
};

/// Conjoins the constraints of a problem that has been through with_functions(), in an
/// sbdd::Manager or a FunctionManager that has its variables. Small constraints are joined into
/// clusters, so that the large result is walked only once for each cluster, and a hidden variable
/// is quantified with its last cluster. This is the clustering with early quantification of Ranjan,
/// Aziz, Brayton, Plessier and Pixley.
template <class Manager>
class Conjunction {
 public:
  using Value = decltype(std::declval<Manager>().constant(true));

  Conjunction(Problem problem, Manager manager, Schedule schedule = Schedule::bottom_up);

  /// Continues for about `steps`. A cluster that has begun may take more, and later calls then get
  /// less.
  effort::Outcome<Value> advance(effort::Steps steps);

  [[nodiscard]] const Manager& manager() const { return manager_; }

  /// The fraction of the constraints that are conjoined.
  [[nodiscard]] double progress() const;

 private:
  void add_cluster();
  [[nodiscard]] sbdd::Bdd constraint(std::size_t index) const;

  Problem problem_;
  Manager manager_;
  std::vector<std::size_t> sequence_;  // Indices of the problem's scopes.
  std::vector<Var> tops_;              // The top variable at each place of the sequence.
  detail::Lists<Var> finished_;        // The hidden variables that end at each place.
  std::size_t done_ = 0;
  Value result_;
  effort::Steps allowed_;  // In all, as the manager counts.
};

/// The problem as one function, however long that takes. Throws std::bad_alloc if it does not fit.
Problem conjoin_in_memory(const Problem& problem);

/// The problem with this one function in the place of its constraints.
Problem solved_as(const Problem& problem, sbdd::Bdd function);

}  // namespace bddstream::solve
