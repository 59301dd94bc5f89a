#include "libproblem/constraints/solve/size_estimate.hpp"

#include <algorithm>

#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

SizeEstimate::SizeEstimate(const Problem& problem) {
  const Problem searched = for_search(problem);
  const CompiledProblem compiled(searched, searched.shown_variables());
  State state(compiled);
  search_ = estimate(state, Path().view(), tuning::kProbes);
}

bool SizeEstimate::is_tight() const {
  return search_.dead_ends >= tuning::kTightDeadEnds;
}

bool SizeEstimate::is_fruitful() const {
  return is_tight() && search_.dead_ends < 1;
}

bool SizeEstimate::is_quick() const {
  return is_fruitful() && search_.work < tuning::kQuickSearch;
}

bool SizeEstimate::is_endless() const {
  return search_.work >= tuning::kEndlessSearch;
}

bool SizeEstimate::holds_against(const SizeEstimate& other) const {
  return search_.work < std::min(tuning::kClearGain * other.search_.work, tuning::kEndlessSearch);
}

effort::Steps SizeEstimate::effort(int width) const {
  if (width > (is_tight() ? tuning::kWidestTight : tuning::kWidestLoose)) return 0;
  const effort::Steps most = width <= tuning::kFeasibleWidth   ? tuning::kEffortIfFeasible()
                             : width <= tuning::kDoubtfulWidth ? tuning::kEffortIfDoubtful
                                                               : tuning::kEffortIfUnlikely;
  const double share = search_.work * tuning::kEffortPerSearchStep;
  return is_tight() && share < static_cast<double>(most) ? static_cast<effort::Steps>(share) : most;
}

}  // namespace bddstream::solve
