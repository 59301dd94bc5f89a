#include "libproblem/reach/frames.hpp"

#include <algorithm>
#include <cassert>

#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

bool contains(const StateCube& outer, const StateCube& inner) {
  return outer.size() <= inner.size() &&
         std::includes(inner.begin(), inner.end(), outer.begin(), outer.end());
}

bool is_memory_short() {
  return !share::kRoomBesideSolvers.is_free();
}

void add_lemma(StepSolver& step, const StateCube& cube) {
  step.solver.add_clause(step.literals(cube, true));
}

}  // namespace

std::vector<int> StepSolver::literals(std::span<const Signal> signals, bool negated) {
  std::vector<int> result;
  result.reserve(signals.size());
  for (const Signal signal : signals) result.push_back(encoder.literal(signal ^ negated));
  return result;
}

void Frames::exclude(const StateCube& cube, std::size_t frame, std::size_t from) {
  assert(frame > 0 && frame <= last() && std::is_sorted(cube.begin(), cube.end()));
  for (std::size_t i = 1; i <= frame; ++i) {
    std::erase_if(frames_[i].lemmas, [&](const StateCube& lemma) { return contains(cube, lemma); });
    if (i >= from && frames_[i].solver) add_lemma(*frames_[i].solver, cube);
  }
  frames_[frame].lemmas.push_back(cube);
}

bool Frames::excludes(const StateCube& cube, std::size_t frame) const {
  return std::any_of(frames_.begin() + frame, frames_.end(), [&](const Frame& later) {
    return std::ranges::any_of(later.lemmas,
                               [&](const auto& lemma) { return contains(lemma, cube); });
  });
}

StepSolver& Frames::solver(std::size_t frame, Effort& effort) {
  std::unique_ptr<StepSolver>& step = frames_[frame].solver;
  if (step && ++step->uses < tuning::kCallsPerSolver) return *step;
  effort.spend(machine_.network.gates.size() * tuning::kStepsPerVariable);
  if (is_memory_short()) {
    for (Frame& other : frames_) other.solver.reset();
    if (is_memory_short()) throw OverBudget();
  }
  step.reset();
  step = make_solver(frame);
  return *step;
}

std::unique_ptr<StepSolver> Frames::make_solver(std::size_t frame) const {
  auto step = std::make_unique<StepSolver>(machine_);
  step->solver.add_clause({step->encoder.literal(machine_.allowed())});
  if (frame == 0) {
    for (const network::Latch& latch : machine_.latches()) {
      if (latch.reset) add_lemma(*step, {Signal(latch.state, *latch.reset)});
    }
    return step;
  }
  for (const Frame& later : std::span(frames_).subspan(frame)) {
    for (const StateCube& lemma : later.lemmas) add_lemma(*step, lemma);
  }
  return step;
}

}  // namespace bddstream::reach
