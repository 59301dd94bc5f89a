#pragma once

#include <string_view>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/solve/parts.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

struct RaceResult {
  bool has_ended = false;  ///< The part was built, or a search of it came to its end.
  std::string_view order_name;
  bool is_regular = false;  ///< The file's own order was the narrowest.
};

/// Races builds in memory and trial searches in several orders, or only in the part's own order if
/// the options name one. The part is left in the order that won, with its graph if a build won. If
/// nothing ends within `most_effort`, it is left in the most promising order. `levels` gives the
/// number of levels that each variable stands for.
RaceResult race_orders(Part& part, const std::vector<double>& levels, const PlanOptions& options,
                       effort::Steps most_effort);

}  // namespace bddstream::solve
