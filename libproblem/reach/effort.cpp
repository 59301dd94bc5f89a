#include "libproblem/reach/effort.hpp"

#include <algorithm>

#include "bddstream/stop.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

void Effort::spend(effort::Steps steps) {
  throw_if_stop_requested();
  if (left_ == 0) throw effort::TooLong();
  left_ -= std::min(left_, steps);
}

Effort::Answer Effort::solve(sat::SatSolver& solver, std::span<const int> assumptions,
                             std::span<const int> clause, std::uint64_t conflicts) {
  spend(tuning::kStepsPerCall + assumptions.size());
  const effort::Steps variables = solver.variables();
  const effort::Steps propagation = variables / tuning::kVariablesPerStepOfConflict;
  const effort::Steps per_conflict = sat::tuning::kStepsPerConflict + propagation;
  const std::uint64_t affordable = left_ / per_conflict + 1;
  const std::uint64_t before = solver.conflicts();

  if (!clause.empty()) solver.assume_clause(clause);
  const Answer answer = solver.solve(assumptions, std::min(conflicts, affordable));
  if (answer == Answer::unknown && affordable < conflicts) throw effort::TooLong();

  const effort::Steps last_descent = answer == Answer::satisfiable ? variables : propagation;
  left_ -= std::min(left_, (solver.conflicts() - before) * per_conflict + last_descent);
  return answer;
}

}  // namespace bddstream::reach
