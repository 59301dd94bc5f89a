#pragma once

#include <cstdint>
#include <span>

#include "libformats/dimacs/dimacs.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream::solve {

/// The solutions of `cnf`, over its shown variables. The input order is that of `first`, and then
/// the other variables by number. The header tells which variable each level has become.
Task plan_cnf(const dimacs::Cnf& cnf, const PlanOptions& options = {},
              std::span<const std::uint32_t> first = {});

}  // namespace bddstream::solve
