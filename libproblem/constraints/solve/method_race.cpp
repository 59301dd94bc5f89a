#include "libproblem/constraints/solve/method_race.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "bddstream/context.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/size_estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Outcome;
using effort::Shortfall;
using effort::Steps;

namespace {

class MethodRace {
 public:
  MethodRace(const Problem& problem, const Entrants& entrants)
      : problem_(problem), options_(entrants.functions) {
    const double outsider = tuning::kOutsiderWeight;
    if (problem.whole) {
      portfolio_.add([this](Steps steps) { return build_whole(steps); });
    } else {
      enter_build(bottom_up_, Schedule::bottom_up, entrants.is_tight ? outsider : 1);
      enter_build(counts_first_, Schedule::counts_first, entrants.is_tight ? 1 : outsider);
    }
    if (entrants.search_weight > 0) enter_search(entrants.search_weight);
  }

  Outcome<Function> run(Steps effort) {
    const Phase phase("conjoining", [&] {
      return std::to_string(static_cast<int>(100 * progress_)) + "% of the constraints";
    });
    // The last round of a geometric series that adds up to `effort`.
    const Steps last = effort::scaled(effort, 1 - 1 / tuning::kRoundGrowth);
    return portfolio_.run({tuning::kFirstRound, tuning::kRoundGrowth, last});
  }

 private:
  using Build = std::optional<Conjunction<FunctionManager>>;

  [[nodiscard]] FunctionManager new_manager() const {
    return FunctionManager(problem_.variables(), options_);
  }

  void enter_build(Build& build, Schedule schedule, double weight) {
    const auto method = [this, &build, schedule](Steps steps) {
      if (!build) build.emplace(with_functions(problem_), new_manager(), schedule);
      const bool is_swept = build->manager().statistics().sweeps > 0;
      if (is_swept) steps = effort::scaled(steps, tuning::kRequestsPerStep);
      Outcome<Function> outcome = build->advance(steps);
      progress_ = std::max(progress_, build->progress());
      if (outcome.is(Shortfall::too_large)) build.reset();
      return outcome;
    };
    portfolio_.add(method, weight);
  }

  /// This build starts afresh each time, so it waits until it has saved several times the effort of
  /// its last try.
  Outcome<Function> build_whole(Steps steps) {
    saved_ += std::min(steps, effort::kNoStepLimit - saved_);
    if (saved_ / tuning::kRestartGrowth < spent_) return Shortfall::too_long;
    FunctionManager manager = new_manager();
    manager.set_step_limit(spent_ = saved_);
    Function function = problem_.whole(manager);
    manager.set_step_limit(effort::kNoStepLimit);
    return function;
  }

  void enter_search(double weight) {
    const auto method = [this](Steps steps) -> Outcome<Function> {
      if (!trial_) trial_.emplace(problem_);
      const Outcome<> end = trial_->advance(steps);
      if (end.is(Shortfall::too_large)) trial_.reset();
      return end ? Outcome(Function()) : end.failure();
    };
    portfolio_.add(method, weight);
  }

  const Problem& problem_;
  FunctionOptions options_;
  Build bottom_up_;
  Build counts_first_;
  std::optional<Trial> trial_;
  Steps saved_ = 0;
  Steps spent_ = 0;
  double progress_ = 0;
  effort::Portfolio<Function> portfolio_;
};

}  // namespace

Outcome<Function> race_methods(const Problem& problem, const Entrants& entrants, Steps effort) {
  return MethodRace(problem, entrants).run(effort);
}

Function sweep(const Problem& problem, const FunctionOptions& options) {
  const Entrants entrants{.functions = options, .is_tight = SizeEstimate(problem).is_tight()};
  return *race_methods(problem, entrants, effort::kNoStepLimit);
}

}  // namespace bddstream::solve
