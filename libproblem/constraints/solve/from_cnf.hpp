#pragma once

#include <cstdint>
#include <map>
#include <span>

#include "bddstream/stop.hpp"
#include "libformats/dimacs/dimacs.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

/// The solutions of `cnf`, over its shown variables. The input order is that of `first`, and then
/// the other variables by number. The header tells which variable each level has become.
Task plan_cnf(const dimacs::Cnf& cnf, const PlanOptions& options = {},
              std::span<const std::uint32_t> first = {});

struct Backbone {
  bool has_solution = true;
  std::map<std::uint32_t, bool> values;   ///< By the variables' numbers.
  StopReason stopped = StopReason::none;  ///< If it was stopped, there may be more.
};

/// The shown variables that have one value in all solutions. It asks a SAT solver, and builds no
/// diagram of the whole.
Backbone backbone_of(const dimacs::Cnf& cnf);

}  // namespace bddstream::solve
