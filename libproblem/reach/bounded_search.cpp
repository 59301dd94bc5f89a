#include "libproblem/reach/bounded_search.hpp"

#include <array>
#include <string>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

effort::Outcome<ShortestRun> BoundedSearch::run(effort::Steps steps) {
  const Phase phase("bounded search", [&] { return "step " + std::to_string(steps_.size() - 1); });
  const Machine& machine = question_.machine;
  Effort effort(steps);
  if (steps_.empty()) add_step();
  for (;; add_step()) {
    const std::uint64_t step = steps_.size() - 1;
    const int bad = steps_.back().literal(machine.bad());
    if (step >= question_.first_open_step && effort.is_satisfiable(solver_, std::array{bad})) {
      return ShortestRun(trace());
    }
    question_.clear_step(step);
    if (machine.latches().empty()) return ShortestRun();
    if (is_too_large()) return effort::Shortfall::too_large;
    solver_.add_clause({-bad});
    effort.spend(machine.network.size() * tuning::kStepsPerVariable);
  }
}

void BoundedSearch::add_step() {
  const Machine& machine = question_.machine;
  sat::ConeEncoder* before = steps_.empty() ? nullptr : &steps_.back();
  sat::ConeEncoder& now = steps_.emplace_back(machine.network, solver_);
  for (const auto& [state, next, reset] : machine.latches()) {
    if (before != nullptr) {
      now.bind(state, before->literal(next));
    } else if (reset) {
      now.bind(state, now.literal(Signal::constant(*reset)));
    }
  }
  solver_.add_clause({now.literal(machine.allowed())});
}

bool BoundedSearch::is_too_large() const {
  const std::size_t affordable = share::kOneMethod.count(tuning::kBytesPerSolverVariable);
  return steps_.size() * question_.machine.network.size() > affordable;
}

Trace BoundedSearch::trace() const {
  Trace trace;
  for (const sat::ConeEncoder& step : steps_) {
    trace.push_back(solution(step, question_.machine.network.variables));
  }
  return trace;
}

}  // namespace bddstream::reach
