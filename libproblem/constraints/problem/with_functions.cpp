#include <algorithm>
#include <iterator>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/problem/problem.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

Var span_of(const Parity& row) {
  return row.vars.back() - row.vars.front();
}

Parity sum_of(const Parity& a, const Parity& b) {
  Parity sum{{}, a.odd != b.odd};
  std::ranges::set_symmetric_difference(a.vars, b.vars, std::back_inserter(sum.vars));
  return sum;
}

/// Gaussian elimination to Kschischang and Sorokine's minimal-span form, in which no two parities
/// start at one variable and no two end at one. No other basis has fewer parities across any cut,
/// and the last variable of each parity can always be set to satisfy it. A parity that follows from
/// the others is left with no variable.
void to_minimal_spans(std::vector<Parity>& rows, Var variables) {
  std::int64_t work_left = tuning::kGaussianWork;
  for (const bool by_last : {false, true}) {
    std::vector<Parity*> owners(variables);
    for (Parity& next : rows) {
      throw_if_stop_requested();
      // Of two rows with the same end, the shorter is added to the longer. That never widens the
      // span of the longer one.
      for (Parity* row = &next; !row->vars.empty() && work_left > 0;) {
        Parity*& owner = owners[by_last ? row->vars.back() : row->vars.front()];
        if (owner == nullptr || span_of(*row) < span_of(*owner)) std::swap(row, owner);
        if (row == nullptr) break;
        work_left -= std::ssize(row->vars) + std::ssize(owner->vars);
        *row = sum_of(*row, *owner);
      }
    }
  }
}

sbdd::Bdd parity_function(const sbdd::Manager& manager, const Parity& parity) {
  sbdd::Bdd met = manager.constant(!parity.odd);
  for (std::size_t i = parity.vars.size(); i-- > 0;) met = manager.node(parity.vars[i], met, ~met);
  return met;
}

}  // namespace

Problem with_functions(Problem problem) {
  if (problem.movable() == problem.cardinalities()) return problem;
  const sbdd::Manager manager = problem.manager();
  std::vector<Parity> parities = std::exchange(problem.parities, {});
  to_minimal_spans(parities, problem.variables());
  for (const Parity& parity : parities) problem.add_function(parity_function(manager, parity));
  for (const Relation& relation : std::exchange(problem.relations, {})) {
    std::vector<sbdd::Bdd> operands;
    for (const Lit lit : relation.operands) operands.push_back(function_of(manager, lit));
    problem.add_function(relation.build(manager, operands));
  }
  return problem;
}

Problem for_search(const Problem& problem) {
  if (!problem.functions.empty() || problem.movable() == problem.cardinalities()) {
    return with_functions(problem);
  }
  auto order = detail::consecutive<Var>(problem.variables());
  std::ranges::stable_sort(order, {}, [&](Var var) { return problem.levels[var] == kHidden; });
  return with_functions(reorder(problem, order));
}

}  // namespace bddstream::solve
