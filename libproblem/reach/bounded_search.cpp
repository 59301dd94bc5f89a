#include <array>
#include <string>

#include "bddstream/context.hpp"
#include "libproblem/reach/methods.hpp"
#include "libproblem/reach/tuning.hpp"
#include "libproblem/reach/unrolling.hpp"

namespace bddstream::reach {
namespace {

class BoundedSearch : public Engine {
 public:
  explicit BoundedSearch(Question& question)
      : question_(question), unrolling_(question.machine, solver_) {}

  effort::Outcome<Advance> run(effort::Steps steps) override {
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
        if (effort.is_satisfiable(solver_, std::array{bad})) return Advance(unrolling_.trace(step));
        solver_.add_clause({-bad});
      }
      question_.clear_step(step);
    }
    return Advance(std::nullopt);  // Without latches, every step is like the first.
  }

 private:
  Question& question_;
  sat::SatSolver solver_;
  Unrolling unrolling_;
  std::uint64_t constrained_steps_ = 0;  // The solver has the constraint of the steps before this.
};

}  // namespace

std::unique_ptr<Engine> bounded_search(Question& question) {
  return std::make_unique<BoundedSearch>(question);
}

}  // namespace bddstream::reach
