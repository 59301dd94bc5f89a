#include "libproblem/constraints/solve/method_race.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include "bddstream/context.hpp"
#include "libcompile/effort/resumable.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/size_estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Outcome;
using effort::Shortfall;
using effort::Steps;

namespace {

using AnySizeBuild = Conjunction<FunctionManager>;

/// The methods for one problem. Each call is one method's turn.
class Contestants {
 public:
  Contestants(const Problem& problem, const FunctionOptions& options)
      : problem_(problem), options_(options) {}

  Outcome<Function> build(Schedule schedule, Steps steps) {
    const auto make = [&] {
      return std::make_unique<AnySizeBuild>(
          with_functions(problem_), FunctionManager(problem_.variables(), options_), schedule);
    };
    auto& method = schedule == Schedule::bottom_up ? bottom_up_ : counts_first_;
    return method.turn(make, [&](AnySizeBuild& conjunction) {
      const bool is_swept = conjunction.manager().statistics().sweeps > 0;
      if (is_swept) steps = effort::scaled(steps, tuning::kRequestsPerStep);
      Outcome<Function> outcome = conjunction.advance(steps);
      progress_ = std::max(progress_, conjunction.progress());
      return outcome;
    });
  }

  /// This build starts afresh each time, so it waits until it has saved several times the effort of
  /// its last try.
  Outcome<Function> build_whole(Steps steps) {
    saved_ += std::min(steps, effort::kNoStepLimit - saved_);
    if (saved_ / tuning::kRestartGrowth < spent_) return Shortfall::too_long;
    FunctionManager manager(problem_.variables(), options_);
    manager.set_step_limit(spent_ = saved_);
    Function function = problem_.whole(manager);
    manager.set_step_limit(effort::kNoStepLimit);
    return function;
  }

  Outcome<Function> search(Steps steps) {
    const Outcome<> end = trial_.turn([&] { return std::make_unique<Trial>(problem_); },
                                      [&](Trial& trial) { return trial.advance(steps); });
    return end ? Outcome(Function()) : end.failure();
  }

  [[nodiscard]] std::string progress() const {
    return std::to_string(static_cast<int>(100 * progress_)) + "% of the constraints";
  }

 private:
  const Problem& problem_;
  const FunctionOptions& options_;
  effort::Resumable<AnySizeBuild> bottom_up_;
  effort::Resumable<AnySizeBuild> counts_first_;
  effort::Resumable<Trial> trial_;
  Steps saved_ = 0;
  Steps spent_ = 0;
  double progress_ = 0;
};

}  // namespace

Outcome<Function> race_methods(const Problem& problem, const Entrants& entrants, Steps effort) {
  Contestants methods(problem, entrants.functions);
  effort::Portfolio<Function> portfolio;
  if (problem.whole) {
    portfolio.add([&](Steps steps) { return methods.build_whole(steps); });
  } else {
    portfolio.add([&](Steps steps) { return methods.build(Schedule::bottom_up, steps); },
                  entrants.is_tight ? tuning::kOutsiderWeight : 1);
    portfolio.add([&](Steps steps) { return methods.build(Schedule::counts_first, steps); },
                  entrants.is_tight ? 1 : tuning::kOutsiderWeight);
  }
  if (entrants.search_weight > 0) {
    portfolio.add([&](Steps steps) { return methods.search(steps); }, entrants.search_weight);
  }
  const Phase phase("conjoining", [&] { return methods.progress(); });
  // The last round of a geometric series that adds up to `effort`.
  const Steps last = effort::scaled(effort, 1 - 1 / tuning::kRoundGrowth);
  return portfolio.run({tuning::kFirstRound, tuning::kRoundGrowth, last});
}

Function sweep(const Problem& problem, const FunctionOptions& options) {
  const Entrants entrants{.functions = options, .is_tight = SizeEstimate(problem).is_tight()};
  return *race_methods(problem, entrants, effort::kNoStepLimit);
}

}  // namespace bddstream::solve
