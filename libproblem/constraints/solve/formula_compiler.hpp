#pragma once

#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libformats/formula/formula.hpp"
#include "libproblem/constraints/search/problem.hpp"

namespace bddstream::solve {

/// A constraint of a formula that is no clause: one of these signals holds.
using Alternatives = std::vector<network::Signal>;

/// Builds each constraint in memory, as a function of the problem; `vars` maps the formula's
/// variables to the problem's. One that passes the node limit is added in pieces, each of which
/// defines a new hidden variable that stands for it in the larger ones. The search then streams a
/// function that memory could not hold. It is too large if that cannot be done either.
effort::Outcome<> add_functions(const formula::Formula& formula,
                                std::span<const Alternatives> constraints,
                                std::span<const search::Var> vars, std::size_t node_limit,
                                search::Problem& problem);

/// The conjunction of the formula's constraints, of which there must be some, at any size.
Function build_formula(const formula::Formula& formula, std::span<const search::Var> vars,
                       const FunctionManager& manager);

}  // namespace bddstream::solve
