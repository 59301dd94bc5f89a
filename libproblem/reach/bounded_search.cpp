#include "libproblem/reach/bounded_search.hpp"

#include <array>
#include <string>

#include "bddstream/context.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

ShortestRun BoundedSearch::run(effort::Steps steps) {
  const Phase phase("bounded search",
                    [&] { return "step " + std::to_string(question_.first_open_step); });
  const Machine& machine = question_.machine;
  Effort effort(steps);
  while (!machine.latches().empty() || question_.first_open_step == 0) {
    const std::uint64_t step = question_.first_open_step;
    for (; constrained_steps_ <= step; ++constrained_steps_) {
      effort.spend(tuning::kStepsPerFoldedNode);
      const int allowed = unrolling_.literal(constrained_steps_, machine.allowed(), effort);
      if (allowed != -unrolling_.never()) solver_.add_clause({allowed});
    }
    const int bad = unrolling_.literal(step, machine.bad(), effort);
    if (bad != unrolling_.never()) {
      if (effort.is_satisfiable(solver_, std::array{bad})) return unrolling_.trace(step);
      solver_.add_clause({-bad});
    }
    question_.clear_step(step);
  }
  return std::nullopt;  // Without latches, every step is like the first.
}

}  // namespace bddstream::reach
