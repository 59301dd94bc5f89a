#pragma once

#include <algorithm>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

/// The estimated size of a problem's search tree in its own order, from Knuth's random probes. It
/// does not choose the method. It says how long the methods may compete before the search starts to
/// write.
class SizeEstimate {
 public:
  explicit SizeEstimate(const Problem& problem) {
    const Problem searched = for_search(problem);
    const CompiledProblem compiled(searched, searched.shown_variables());
    State state(compiled);
    search_ = estimate(state, Path().view(), tuning::kProbes);
  }

  /// Most probes end in a conflict, so solutions are rare: propagation prunes well, and the
  /// conjunction of only some of the constraints is far larger than the result.
  [[nodiscard]] bool is_tight() const { return search_.dead_ends >= tuning::kTightDeadEnds; }

  /// The problem is tight, but some probes reach a solution. If none does, the estimate may be
  /// far too low.
  [[nodiscard]] bool is_fruitful() const { return is_tight() && search_.dead_ends < 1; }

  /// The search is so short that no other method could save more than a moment.
  [[nodiscard]] bool is_quick() const {
    return is_fruitful() && search_.work < tuning::kQuickSearch;
  }

  /// The search can end only if its cache finds nearly all of the tree.
  [[nodiscard]] bool is_endless() const { return search_.work >= tuning::kEndlessSearch; }

  /// Whether the search does better in this order, or nearly as well, than in that of `other`.
  [[nodiscard]] bool holds_against(const SizeEstimate& other) const {
    return search_.work < std::min(tuning::kClearGain * other.search_.work, tuning::kEndlessSearch);
  }

  /// The steps that one method may take, for a problem of this width_in_bits().
  [[nodiscard]] effort::Steps effort(int width) const {
    if (width > (is_tight() ? tuning::kWidestTight : tuning::kWidestLoose)) return 0;
    const effort::Steps most = width <= tuning::kFeasibleWidth   ? tuning::kEffortIfFeasible()
                               : width <= tuning::kDoubtfulWidth ? tuning::kEffortIfDoubtful
                                                                 : tuning::kEffortIfUnlikely;
    const double share = search_.work * tuning::kEffortPerSearchStep;
    return is_tight() && share < static_cast<double>(most) ? static_cast<effort::Steps>(share)
                                                           : most;
  }

 private:
  Estimate search_;
};

}  // namespace bddstream::solve
