#pragma once

#include <cstddef>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libproblem/constraints/search/problem.hpp"

namespace bddstream::solve {

/// "From `least` to `most` of the operands are true". Only the counts that can still decide the
/// answer are built, so a filter on n literals takes O(n·k) steps for a bound k near either end.
sbdd::Bdd count_between(const sbdd::Manager& manager, std::size_t least, std::size_t most,
                        std::vector<sbdd::Bdd> operands);

/// Adds "from `least` to `most` of the literals hold", which must be of different variables.
void add_count(search::Problem& problem, std::size_t least, std::size_t most,
               std::vector<search::Lit> literals);

}  // namespace bddstream::solve
