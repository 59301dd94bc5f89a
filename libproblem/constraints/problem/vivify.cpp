#include <algorithm>

#include "bddstream/detail/sequences.hpp"
#include "libproblem/constraints/problem/clause_set.hpp"
#include "libproblem/constraints/problem/preprocess.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

using Index = ClauseSet::Index;

/// Whether it is a conflict for all these literals to fail.
bool is_implied(ClauseSet& clauses, const std::vector<Lit>& literals, Index aside) {
  const bool implied =
      !std::ranges::all_of(literals, [&](Lit lit) { return clauses.assume(lit ^ 1, aside); });
  clauses.retract();
  return implied;
}

/// Long clauses go first, so that short ones are what stays.
void drop_implied(ClauseSet& clauses) {
  auto sequence = detail::consecutive<Index>(clauses.size());
  std::ranges::stable_sort(sequence, std::greater(), [&](Index i) { return clauses[i].size(); });
  for (const Index index : sequence) {
    if (!clauses.may_go_on()) return;
    const std::vector<Lit> literals = clauses[index];
    if (!literals.empty() && is_implied(clauses, literals, index)) clauses.drop(index);
  }
}

bool shorten(ClauseSet& clauses, Index index) {
  std::vector<Lit> literals = clauses[index];
  if (literals.size() < 3 || literals.size() > tuning::kLongestVivified) return false;
  std::ranges::sort(literals);
  for (std::size_t i = literals.size(); i-- > 0;) {
    std::vector<Lit> others = literals;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    if (is_implied(clauses, others, ClauseSet::kNone)) literals = std::move(others);
  }
  if (literals.size() == clauses[index].size()) return false;
  clauses.drop(index);
  clauses.add(std::move(literals));
  return true;
}

}  // namespace

Problem vivify(const Problem& problem) {
  ClauseSet clauses(problem);
  for (bool shortened = true; shortened;) {
    drop_implied(clauses);
    shortened = false;
    for (Index index = clauses.size(); index-- > 0 && clauses.may_go_on();) {
      shortened |= shorten(clauses, index);
    }
  }
  return clauses.put_into(problem);
}

}  // namespace bddstream::solve
