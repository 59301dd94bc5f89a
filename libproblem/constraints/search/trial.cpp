#include "libproblem/constraints/search/trial.hpp"

#include <algorithm>

#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::solve {

Trial::Trial(const Problem& problem)
    : Trial(for_search(problem), std::min(share::kTrialCache.bytes(), tuning::kMostTrialBytes())) {}

Trial::Trial(const Problem& problem, std::size_t cache_bytes)
    : compiled_(problem, problem.shown_variables()),
      search_(compiled_, cache_bytes),
      capacity_(cache_bytes / tuning::kCacheBytesPerDecision) {}

effort::Outcome<> Trial::advance(effort::Steps steps) {
  allowed_ += std::min(steps, effort::kNoStepLimit - allowed_);
  if (search_.work() >= allowed_) return effort::Shortfall::too_long;
  return effort::attempt([&] { search_.run(Path().view(), *this); });
}

bool Trial::poll(const State& /*state*/, Var /*length*/) {
  throw_if_stop_requested();
  if (search_.steps() >= capacity_) throw OverBudget();
  if (search_.work() >= allowed_) throw effort::TooLong();
  return false;
}

}  // namespace bddstream::solve
