#pragma once

#include "libproblem/constraint/plan.hpp"
#include "libproblem/formula/formula.hpp"

namespace bddstream::constraint {

/// The constraints of a formula: clauses and filters over literals as quotas, the rest as
/// functions.
Task plan_formula(const formula::Formula& formula, const PlanOptions& options = {});

}  // namespace bddstream::constraint
