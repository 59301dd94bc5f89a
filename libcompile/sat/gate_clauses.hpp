#pragma once

#include "libcompile/sat/sat.hpp"

namespace bddstream::sat {

/// Returns a new variable, with the clauses that make it equal a gate on these literals (Tseitin's
/// encoding). Only a choice reads `c`.
int add_gate(SatSolver& solver, network::Op op, int a, int b, int c);

}  // namespace bddstream::sat
