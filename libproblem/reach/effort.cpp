#include "libproblem/reach/effort.hpp"

#include <algorithm>

#include "bddstream/stop.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

void Effort::spend(common::Steps steps) {
  throw_if_stop_requested();
  if (left_ == 0) throw common::TooLong();
  left_ -= std::min(left_, steps);
}

Effort::Answer Effort::solve(network::SatSolver& solver, std::span<const int> assumptions,
                             std::span<const int> clause, std::uint64_t conflicts) {
  spend(tuning::kStepsPerCall + assumptions.size());
  const common::Steps variables = solver.variables();
  const common::Steps propagation = variables / tuning::kVariablesPerStepOfConflict;
  const common::Steps per_conflict = tuning::kStepsPerConflict + propagation;
  const std::uint64_t affordable = left_ / per_conflict + 1;
  const std::uint64_t before = solver.conflicts();

  if (!clause.empty()) solver.assume_clause(clause);
  const Answer answer = solver.solve(assumptions, std::min(conflicts, affordable));
  if (answer == Answer::unknown && affordable < conflicts) throw common::TooLong();

  const common::Steps last_descent = answer == Answer::satisfiable ? variables : propagation;
  left_ -= std::min(left_, (solver.conflicts() - before) * per_conflict + last_descent);
  return answer;
}

network::Pattern solution(const network::ConeEncoder& encoder, network::Node variables) {
  network::Pattern pattern(variables);
  for (network::Node node = 1; node <= variables; ++node) {
    pattern[node - 1] = encoder.value(network::Signal(node));
  }
  return pattern;
}

}  // namespace bddstream::reach
