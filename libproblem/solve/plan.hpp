#pragma once

#include <cstdint>
#include <string>

#include "bddstream/header.hpp"
#include "libproblem/search/problem.hpp"

namespace bddstream::solve {

enum class Method { automatic, search, memory };

/// Any but `input` is only for problems without functions.
enum class Ordering { input, force, min_cut, automatic };

/// The nodes that work in memory may take under the process's budget.
std::size_t default_node_limit();

struct PlanOptions {
  Method method = Method::automatic;
  Ordering ordering = Ordering::input;
  bool sift = false;        ///< Let a build in memory change the order.
  bool for_slices = false;  ///< The plan must allow Solver::keep_slice.
  std::size_t node_limit = default_node_limit();
};

struct Plan {
  search::Problem problem;  ///< A sole function if it was built in memory.
  std::string summary;
};

/// Orders the variables, and builds the result in memory unless the search suits it better or the
/// build passes its effort. Each choice follows from the problem and the options, never from time.
Plan plan(const search::Problem& problem, const PlanOptions& options);

/// A plan, and all of its stream's header but for the levels in use.
struct Task {
  Plan plan;
  Header header;
};

}  // namespace bddstream::solve
