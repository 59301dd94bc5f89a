#include <bit>
#include <map>
#include <utility>

#include "libproblem/constraints/problem/preprocess.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

/// A short clause forbids one row of the truth table of its variables. A parity forbids all rows
/// with an odd number of ones, or all with an even number.
struct ForbiddenRow {
  explicit ForbiddenRow(std::span<const Lit> clause) : parity{{}, true} {
    for (const Lit lit : clause) {
      parity.vars.push_back(var_of(lit));
      parity.odd ^= !value_of(lit);
      row = 2 * row + (value_of(lit) ? 0 : 1);
    }
  }

  Parity parity;  ///< The one that forbids this row too.
  unsigned row = 0;
};

bool may_spell_parity(Cardinality bound) {
  return bound.least == 1 && bound.literals.size() > 2 &&
         bound.literals.size() <= tuning::kLongestSpelledParity;
}

}  // namespace

Problem recover_parities(const Problem& problem) {
  std::map<std::pair<std::vector<Var>, bool>, std::uint64_t> rows_by_parity;
  const auto rows_with = [&](const ForbiddenRow& clause) -> std::uint64_t& {
    return rows_by_parity[{clause.parity.vars, clause.parity.odd}];
  };
  const auto is_whole = [](std::uint64_t rows, std::size_t length) {
    return std::popcount(rows) == 1 << (length - 1);
  };
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    if (!may_spell_parity(problem.cardinality(i))) continue;
    const ForbiddenRow clause(problem.cardinality(i).literals);
    rows_with(clause) |= std::uint64_t{1} << clause.row;
  }
  Problem result = problem.without_clauses();
  for (const auto& [key, rows] : rows_by_parity) {
    if (is_whole(rows, key.first.size())) result.parities.push_back({key.first, key.second});
  }
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    const auto [least, literals] = problem.cardinality(i);
    const bool is_spelling = may_spell_parity({least, literals}) &&
                             is_whole(rows_with(ForbiddenRow(literals)), literals.size());
    if (least == 1 && !is_spelling) result.add_clause({literals.begin(), literals.end()});
  }
  return result;
}

}  // namespace bddstream::solve
