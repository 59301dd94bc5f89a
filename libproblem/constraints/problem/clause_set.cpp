#include "libproblem/constraints/problem/clause_set.hpp"

#include <algorithm>
#include <cassert>

#include "bddstream/stop.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {

ClauseSet::ClauseSet(const Problem& problem)
    : watches_(2 * problem.variables()), holds_(2 * problem.variables()) {
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    const auto [least, literals] = problem.cardinality(i);
    if (least == 1) add({literals.begin(), literals.end()});
  }
  work_ = work_at_gain_ = 0;
}

void ClauseSet::add(std::vector<Lit> literals) {
  assert(implied().empty());
  note_gain();
  if (std::ranges::any_of(literals, [&](Lit lit) { return holds(lit); })) return;
  std::erase_if(literals, [&](Lit lit) { return holds(lit ^ 1); });
  if (literals.size() < 2) {
    consistent_ = consistent_ && !literals.empty() && assume(literals[0]);
    settled_ = trail_.size();
    return;
  }
  watches_[literals[0]].push_back({size(), literals[1]});
  watches_[literals[1]].push_back({size(), literals[0]});
  clauses_.push_back(std::move(literals));
}

void ClauseSet::drop(Index index) {
  note_gain();
  clauses_[index].clear();
}

bool ClauseSet::assume(Lit lit, Index aside) {
  if (holds(lit) || holds(lit ^ 1)) return holds(lit);
  set(lit);
  for (std::size_t next = trail_.size() - 1; next < trail_.size(); ++next) {
    if (!visit_watches(trail_[next] ^ 1, aside)) return false;
  }
  return true;
}

void ClauseSet::retract() {
  for (const Lit lit : implied()) holds_[lit] = 0;
  trail_.resize(settled_);
}

bool ClauseSet::may_go_on() const {
  throw_if_stop_requested();
  return consistent_ && work_ < tuning::kPropagationWork &&
         work_ - work_at_gain_ < tuning::kFruitlessPropagation;
}

void ClauseSet::set(Lit lit) {
  holds_[lit] = 1;
  trail_.push_back(lit);
}

bool ClauseSet::visit_watches(Lit failed, Index aside) {
  std::vector<Watch>& watches = watches_[failed];
  work_ += 1 + std::ssize(watches);
  for (std::size_t i = watches.size(); i-- > 0;) {
    Watch& watch = watches[i];
    if (holds(watch.blocker) || watch.clause == aside) continue;
    if (clauses_[watch.clause].empty() || move_watch(watch.clause, failed)) {
      watch = watches.back();
      watches.pop_back();
      continue;
    }
    watch.blocker = clauses_[watch.clause][0];
    if (holds(watch.blocker ^ 1)) return false;
    if (!holds(watch.blocker)) set(watch.blocker);
  }
  return true;
}

/// Returns false if no other literal can be watched. The clause then depends on its first literal
/// alone.
bool ClauseSet::move_watch(Index index, Lit failed) {
  std::vector<Lit>& clause = clauses_[index];
  if (clause[0] == failed) std::swap(clause[0], clause[1]);
  if (holds(clause[0])) return false;
  const auto open =
      std::find_if(clause.begin() + 2, clause.end(), [&](Lit lit) { return !holds(lit ^ 1); });
  work_ += open - clause.begin();
  if (open == clause.end()) return false;
  std::swap(clause[1], *open);
  watches_[clause[1]].push_back({index, clause[0]});
  return true;
}

Problem ClauseSet::put_into(const Problem& problem) const {
  Problem result = problem.without_clauses();
  if (!consistent_) result.add_clause({});
  for (const Lit lit : trail_) result.add_clause({lit});
  for (const std::vector<Lit>& clause : clauses_) {
    if (!clause.empty()) result.add_clause(clause);
  }
  return simplify(result);
}

}  // namespace bddstream::solve
