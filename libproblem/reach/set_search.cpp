#include "libproblem/reach/set_search.hpp"

#include <algorithm>
#include <cassert>
#include <span>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "libproblem/reach/effort.hpp"

namespace bddstream::reach {
namespace {

std::string name_of(Direction direction) {
  return direction == Direction::forward ? "forward" : "backward";
}

/// Finds the inputs that lead through these states, and are bad in the last.
Trace trace_through(const Machine& machine, std::span<const network::Cube> states) {
  sat::SatSolver solver(sat::SatSolver::Questions::easy);
  sat::ConeEncoder encoder(machine.network, solver);
  const auto latch_at = latches_by_node(machine);
  Trace trace;
  for (std::size_t step = 0; step < states.size(); ++step) {
    std::vector<int> given{encoder.literal(machine.allowed())};
    for (const auto [latch, value] : states[step])
      given.push_back(encoder.literal(Signal(latch, !value)));
    if (step + 1 == states.size()) {
      given.push_back(encoder.literal(machine.bad()));
    } else {
      for (const auto [latch, value] : states[step + 1]) {
        given.push_back(encoder.literal(latch_at[latch]->next ^ !value));
      }
    }
    [[maybe_unused]] const auto answer = solver.solve(given);
    assert(answer == sat::SatSolver::Answer::satisfiable);
    Choices& chosen = trace.emplace_back();
    for (Node node = 1; node <= machine.network.variables; ++node) {
      if (encoder.value(Signal(node))) chosen.push_back(node);
    }
  }
  return without_states(machine, std::move(trace));
}

}  // namespace

// A reduced machine has sets of its own, so the name tells which machine they are of.
SetSearch::SetSearch(Question question, Direction direction, const SetOptions& options,
                     Checkpoint* checkpoint)
    : question_(question),
      direction_(direction),
      traversal_(question.machine, direction, options, checkpoint,
                 name_of(direction) + '-' + fingerprint(question.machine)) {}

ShortestRun SetSearch::run(effort::Steps steps) {
  const Phase phase(name_of(direction_), [&] { return traversal_.status(); });
  FunctionManager manager = traversal_.space().manager();
  manager.set_step_limit(manager.steps() + std::min(steps, sbdd::kNoStepLimit - manager.steps()));
  if (!meets_goal()) return std::nullopt;
  manager.set_step_limit(sbdd::kNoStepLimit);
  return trace_through(question_.machine, traversal_.run_to(goal_));
}

bool SetSearch::meets_goal() {
  for (;;) {
    if (frontier_misses_goal_ && !traversal_.advance()) return false;
    frontier_misses_goal_ = false;
    if (goal_.empty()) {
      goal_ = direction_ == Direction::forward ? traversal_.relation().bad_states()
                                               : traversal_.space().reset_states();
    }
    if (!(traversal_.explored().frontier & goal_).is_false()) return true;
    frontier_misses_goal_ = true;
    question_.clear_step(traversal_.explored().depth);
  }
}

}  // namespace bddstream::reach
