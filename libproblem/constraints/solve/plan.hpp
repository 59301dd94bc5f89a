#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/function.hpp"
#include "bddstream/header.hpp"
#include "libproblem/constraints/problem/problem.hpp"
#include "libproblem/constraints/solve/named_order.hpp"

namespace bddstream::solve {

enum class Method { automatic, search, memory, sweep };

/// The nodes that work in memory may take under the process's budget.
std::size_t default_node_limit();

struct PlanOptions {
  Method method = Method::automatic;
  Ordering ordering = Ordering::input;  ///< Any other is only for problems without functions.
  bool sift = false;                    ///< Let a build in memory change the order.
  bool for_slices = false;              ///< The plan must allow Solver::keep_slice.
  std::size_t node_limit = default_node_limit();
  unsigned threads = 2;  ///< For sweeps.

  /// The stream will be cut after this many bytes. A small limit shortens the race between methods.
  std::uint64_t size_limit = UINT64_MAX;

  /// Called, perhaps more than once, if the work looks hopeless in the order that it has.
  std::function<void()> on_poor_order = {};
};

struct Plan {
  Problem problem;  ///< It has been through for_search(), unless it is to be swept.
  std::string summary;

  /// If this is set, the problem is to be swept and not searched.
  std::optional<FunctionOptions> sweep = {};

  /// If this is set it is the whole function, and the problem only gives the levels.
  Function function = {};
};

/// Simplifies the problem, orders its variables, and lets the methods compete for as long as that
/// is worth it. If no build ends, the problem is left to the search, which writes as it goes. Each
/// choice follows from the problem, the options and the budget, never from time.
Plan plan(const Problem& problem, const PlanOptions& options);

/// A plan and its stream's header. The Solver adds the levels in use to the header.
struct Task {
  Plan plan;
  Header header;
};

/// The task for a plan that may have moved the variables. `numbers` has the source number of each
/// level before that, out of `variables` in the source, and `names` is by source number.
Task task_of(Plan plan, std::vector<std::uint32_t> numbers, std::uint32_t variables,
             const std::map<std::uint32_t, std::string>& names);

}  // namespace bddstream::solve
