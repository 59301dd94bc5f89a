#pragma once

#include "libformats/formula/formula.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

/// The solutions of a formula. If the order is not the input order, the header gives each level's
/// place in the formula's own order as its source number.
Task plan_formula(const formula::Formula& formula, const PlanOptions& options = {});

}  // namespace bddstream::solve
