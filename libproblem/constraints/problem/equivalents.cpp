#include <cassert>
#include <tuple>

#include "libproblem/constraints/problem/clause_set.hpp"
#include "libproblem/constraints/problem/preprocess.hpp"

namespace bddstream::solve {
namespace {

/// Classes of equal literals, by union and find.
class Classes {
 public:
  explicit Classes(const Problem& problem) : problem_(problem), pinned_(problem.variables()) {
    for (Var var = 0; var < problem.variables(); ++var) leaders_.push_back(literal(var, true));
    for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
      if (problem.cardinality(i).least == 1) continue;
      for (const Lit lit : problem.cardinality(i).literals) pinned_[var_of(lit)] = true;
    }
  }

  Lit leader(Lit lit) {
    while (parent(lit) != lit) {
      const Lit next = parent(parent(lit));
      set_parent(lit, next);
      lit = next;
    }
    return lit;
  }

  void merge(Lit a, Lit b) {
    a = leader(a);
    b = leader(b);
    if (rank(b) < rank(a)) std::swap(a, b);
    if (var_of(a) != var_of(b) && !pinned_[var_of(b)]) set_parent(b, a);
  }

 private:
  [[nodiscard]] Lit parent(Lit lit) const { return leaders_[var_of(lit)] ^ (~lit & 1); }
  void set_parent(Lit lit, Lit to) { leaders_[var_of(lit)] = to ^ (~lit & 1); }

  /// A hidden variable never leads a shown one.
  [[nodiscard]] std::tuple<bool, bool, Lit> rank(Lit lit) const {
    return {problem_.levels[var_of(lit)] == kHidden, !pinned_[var_of(lit)], lit};
  }

  const Problem& problem_;
  std::vector<Lit> leaders_;
  std::vector<bool>
      pinned_;  // In a cardinality constraint that counts it, where no other may take its place.
};

/// Probes both values of a variable, after Lynce and Marques-Silva. A literal that follows from
/// both always holds, and one that changes with the variable is equivalent to it.
void probe(Var var, ClauseSet& clauses, Classes& classes) {
  const Lit high = literal(var, true);
  const bool may_hold = clauses.assume(high);
  const std::vector<Lit> with_high(clauses.implied().begin(), clauses.implied().end());
  clauses.retract();
  if (!may_hold) return clauses.add({high ^ 1});
  std::vector<Lit> units;
  if (clauses.assume(high ^ 1)) {
    for (const Lit lit : with_high) {
      if (clauses.holds(lit)) units.push_back(lit);
      if (!clauses.holds(lit ^ 1) || lit == high) continue;
      classes.merge(high, lit);
      clauses.note_gain();
    }
  } else {
    units.push_back(high);
  }
  clauses.retract();
  for (const Lit unit : units) clauses.add({unit});
}

}  // namespace

Problem merge_equivalents(const Problem& problem, std::vector<Alias>& aliases) {
  assert(problem.functions.empty());
  ClauseSet clauses(problem);
  Classes classes(problem);
  for (Var var = 0; var < problem.variables() && clauses.may_go_on(); ++var) {
    if (var_of(classes.leader(literal(var, true))) == var) probe(var, clauses, classes);
  }
  std::vector<Lit> images;
  for (Alias& alias : aliases) alias.equals = classes.leader(alias.equals);
  for (Var var = 0; var < problem.variables(); ++var) {
    images.push_back(classes.leader(literal(var, true)));
    if (var_of(images[var]) == var || problem.levels[var] == kHidden) continue;
    aliases.push_back({var, images[var]});
  }
  const Problem probed = clauses.put_into(problem);
  Problem result(problem.levels);
  for (std::size_t i = 0; i < probed.movable(); ++i) result.add_image(probed, i, images);
  return simplify(result);
}

}  // namespace bddstream::solve
