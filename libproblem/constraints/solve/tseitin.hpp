#pragma once

#include <span>

#include "libcompile/formula/formula_compiler.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// Adds constraints of a formula in a form that can still be simplified and reordered: each gate,
/// sum and quantifier gets a hidden variable that equals it (Tseitin's encoding). `vars` gives the
/// problem's variable for each of the formula's. A quantifier is built first, in the present order.
void add_tseitin(const formula::Formula& formula,
                 std::span<const formula::Alternatives> constraints, std::span<const Var> vars,
                 Problem& problem);

}  // namespace bddstream::solve
