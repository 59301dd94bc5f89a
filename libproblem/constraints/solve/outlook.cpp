#include "libproblem/constraints/solve/outlook.hpp"

#include <algorithm>

#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

Outlook::Outlook(const search::Problem& problem) {
  const search::Problem searched = for_search(problem);
  const search::CompiledProblem compiled(searched, searched.shown_variables());
  search::State state(compiled);
  search_ = estimate(state, search::Path().view(), tuning::kDescents);
}

bool Outlook::is_tight() const {
  return search_.dead_ends >= tuning::kTightDeadEnds;
}

bool Outlook::is_fruitful() const {
  return is_tight() && search_.dead_ends < 1;
}

bool Outlook::is_quick() const {
  return is_fruitful() && search_.work < tuning::kQuickSearch;
}

bool Outlook::holds_against(const Outlook& other) const {
  return search_.work < std::min(tuning::kClearGain * other.search_.work, tuning::kEndlessSearch);
}

effort::Steps Outlook::effort(int width) const {
  if (width > (is_tight() ? tuning::kWidestTight : tuning::kWidestLoose)) return 0;
  const effort::Steps most = width <= tuning::kFeasibleWidth   ? tuning::kEffortIfFeasible
                             : width <= tuning::kDoubtfulWidth ? tuning::kEffortIfDoubtful
                                                               : tuning::kEffortIfUnlikely;
  const double share = search_.work * tuning::kEffortPerSearchStep;
  return is_tight() && share < static_cast<double>(most) ? static_cast<effort::Steps>(share) : most;
}

effort::Schedule shares_of(effort::Steps effort) {
  const double last = static_cast<double>(effort) * (1 - 1 / tuning::kShareGrowth);
  return {tuning::kFirstShare, tuning::kShareGrowth,
          effort == effort::kNoStepLimit ? effort : 1 + static_cast<effort::Steps>(last)};
}

}  // namespace bddstream::solve
