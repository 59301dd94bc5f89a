#pragma once

#include <string>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/solve/parts.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

struct RaceResult {
  bool has_ended = false;  ///< The part was built, or a search of it came to its end.
  std::string order_name;
  bool is_regular = false;  ///< The file's own order was the narrowest.
};

/// Lets builds in memory and trial searches compete in many orders, or only in the part's own if
/// the options name one. Leaves the part in the order that won, with its graph if a build won, or
/// else, after `most_effort`, in the most promising one. `levels` are those that each variable
/// stands for, and `undecided`, if any, may refute the whole problem meanwhile.
RaceResult race_orders(Part& part, const std::vector<double>& levels, const PlanOptions& options,
                       effort::Steps most_effort, search::Oracle* undecided);

}  // namespace bddstream::solve
