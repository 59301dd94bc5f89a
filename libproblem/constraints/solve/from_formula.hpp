#pragma once

#include "libformats/formula/formula.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

/// The constraints of a formula: clauses and filters over literals as cardinality constraints, the
/// rest as functions.
Task plan_formula(const formula::Formula& formula, const PlanOptions& options = {});

}  // namespace bddstream::solve
