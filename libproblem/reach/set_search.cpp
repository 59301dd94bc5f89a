#include <algorithm>
#include <cassert>
#include <span>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "libcompile/sat/sat.hpp"
#include "libproblem/reach/methods.hpp"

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
    for (const auto [node, value] : encoder.solution()) {
      if (value) chosen.push_back(node);
    }
  }
  return without_states(machine, std::move(trace));
}

class SetSearch : public Engine {
 public:
  // A reduced machine has sets of its own, so the name tells which machine they are of.
  SetSearch(Question& question, Direction direction, const SetOptions& options,
            Checkpoint* checkpoint)
      : question_(question),
        direction_(direction),
        traversal_(question.machine, direction, options, checkpoint,
                   name_of(direction) + '-' + fingerprint(question.machine)) {}

  effort::Outcome<Advance> run(effort::Steps steps) override {
    const Phase phase(name_of(direction_), [&] { return traversal_.status(); });
    FunctionManager manager = traversal_.space().manager();
    manager.set_step_limit(manager.steps() + std::min(steps, sbdd::kNoStepLimit - manager.steps()));
    if (!meets_goal()) return Advance(std::nullopt);
    manager.set_step_limit(sbdd::kNoStepLimit);
    return Advance(trace_through(question_.machine, traversal_.run_to(goal_)));
  }

 private:
  bool meets_goal() {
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

  Question& question_;
  Direction direction_;
  Traversal traversal_;
  Function goal_;
  bool frontier_misses_goal_ = true;
};

}  // namespace

std::unique_ptr<Engine> set_search(Question& question, Direction direction,
                                   const SetOptions& options, Checkpoint* checkpoint) {
  return std::make_unique<SetSearch>(question, direction, options, checkpoint);
}

}  // namespace bddstream::reach
