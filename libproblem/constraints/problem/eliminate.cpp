#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/constraints/problem/preprocess.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

using Clause = std::vector<Lit>;

/// Nothing if it always holds.
std::optional<Clause> resolvent(const Clause& a, const Clause& b, Var pivot) {
  Clause result;
  std::ranges::set_union(a, b, std::back_inserter(result));
  std::erase_if(result, [&](Lit lit) { return var_of(lit) == pivot; });
  if (std::ranges::adjacent_find(result, {}, var_of) != result.end()) return std::nullopt;
  return result;
}

/// Davis and Putnam's rule: the resolvents on a variable are its clauses with it quantified away.
class Resolution {
 public:
  explicit Resolution(const Problem& problem)
      : result_(problem.without_clauses()),
        pinned_(result_.mentioned()),
        clauses_with_(2 * problem.variables()) {
    for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
      const auto [least, literals] = problem.cardinality(i);
      if (least == 1) add({literals.begin(), literals.end()});
    }
  }

  Problem run() && {
    for (std::size_t next = 0; next < waiting_.size() && work_left_ > 0; ++next) {
      throw_if_stop_requested();
      is_waiting_[waiting_[next]] = false;
      eliminate(waiting_[next]);
    }
    for (std::optional<Clause>& clause : clauses_) {
      if (clause) result_.add_clause(std::move(*clause));
    }
    return std::move(result_);
  }

 private:
  void add(Clause clause) {
    for (const Lit lit : clause) clauses_with_[lit].push_back(clauses_.size());
    revisit(clause);
    clauses_.emplace_back(std::move(clause));
  }

  void revisit(const Clause& clause) {
    for (const Lit lit : clause) {
      const Var var = var_of(lit);
      if (result_.levels[var] != kHidden || pinned_[var] || is_waiting_[var]) continue;
      is_waiting_[var] = true;
      waiting_.push_back(var);
    }
  }

  std::vector<const Clause*> live_clauses(Lit lit) {
    work_left_ -= std::ssize(clauses_with_[lit]);
    std::vector<const Clause*> live;
    for (const std::size_t index : clauses_with_[lit]) {
      if (const std::optional<Clause>& clause = clauses_[index]) live.push_back(&*clause);
    }
    return live;
  }

  /// Nothing if they are more than the clauses that they come from, or too long.
  std::optional<std::vector<Clause>> resolvents(Var var) {
    const auto lows = live_clauses(literal(var, false));
    const auto highs = live_clauses(literal(var, true));
    std::vector<Clause> found;
    for (const Clause* low : lows) {
      for (const Clause* high : highs) {
        work_left_ -= std::ssize(*low) + std::ssize(*high);
        if (auto clause = resolvent(*low, *high, var)) found.push_back(std::move(*clause));
        const bool too_long = !found.empty() && found.back().size() > tuning::kLongestResolvent;
        if (too_long || found.size() > lows.size() + highs.size() || work_left_ < 0) return {};
      }
    }
    return found;
  }

  void eliminate(Var var) {
    auto replacements = resolvents(var);
    if (!replacements) return;
    pinned_[var] = true;
    for (const bool value : {false, true}) {
      for (const std::size_t index : clauses_with_[literal(var, value)]) {
        if (const auto clause = std::exchange(clauses_[index], std::nullopt)) revisit(*clause);
      }
    }
    for (Clause& clause : *replacements) add(std::move(clause));
  }

  Problem result_;
  std::vector<bool> pinned_;  // In a constraint that is no clause, or done with.
  std::vector<bool> is_waiting_ = std::vector<bool>(pinned_.size());
  std::vector<Var> waiting_;
  std::vector<std::optional<Clause>> clauses_;
  std::vector<std::vector<std::size_t>> clauses_with_;
  std::int64_t work_left_ = tuning::kResolutionWork;
};

}  // namespace

Problem eliminate_hidden(const Problem& problem) {
  if (std::ranges::count(problem.levels, kHidden) == 0) return problem;
  return simplify(Resolution(problem).run());
}

}  // namespace bddstream::solve
