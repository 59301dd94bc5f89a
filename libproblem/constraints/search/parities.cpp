#include <algorithm>
#include <bit>
#include <iterator>
#include <map>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/constraints/search/preprocess.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::search {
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

bool may_spell_parity(Quota quota) {
  return quota.least == 1 && quota.literals.size() > 2 &&
         quota.literals.size() <= tuning::kLongestSpelledParity;
}

/// Gaussian elimination, until no two parities start at one variable and no two end at one. No
/// other basis then has fewer parities across any cut, and the last variable of each can always be
/// set to meet it. A parity that follows from the others is left with no variable.
class Echelon {
 public:
  Echelon(std::vector<Parity>& rows, Var variables) : rows_(rows) {
    separate(variables, [](const Parity& row) { return row.vars.front(); });
    separate(variables, [](const Parity& row) { return row.vars.back(); });
  }

 private:
  static Var span_of(const Parity& row) { return row.vars.back() - row.vars.front(); }

  /// Of two rows with the same end the shorter stays, and is added to the longer, which so keeps
  /// within its span.
  template <class End>
  void separate(Var variables, End end_of) {
    std::vector<Parity*> owners(variables);
    for (Parity& next : rows_) {
      throw_if_stop_requested();
      for (Parity* row = &next; !row->vars.empty() && work_left_ > 0;) {
        Parity*& owner = owners[end_of(*row)];
        if (owner == nullptr || span_of(*row) < span_of(*owner)) std::swap(row, owner);
        if (row == nullptr) break;
        add(*row, *owner);
      }
    }
  }

  void add(Parity& row, const Parity& other) {
    work_left_ -= std::ssize(row.vars) + std::ssize(other.vars);
    std::vector<Var> sum;
    std::ranges::set_symmetric_difference(row.vars, other.vars, std::back_inserter(sum));
    row = {std::move(sum), row.odd != other.odd};
  }

  std::vector<Parity>& rows_;
  std::int64_t work_left_ = tuning::kGaussianWork;
};

sbdd::Bdd function_of(const sbdd::Manager& manager, const Parity& parity) {
  sbdd::Bdd met = manager.constant(!parity.odd);
  for (std::size_t i = parity.vars.size(); i-- > 0;) met = manager.node(parity.vars[i], met, ~met);
  return met;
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
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    if (!may_spell_parity(problem.quota(i))) continue;
    const ForbiddenRow clause(problem.quota(i).literals);
    rows_with(clause) |= std::uint64_t{1} << clause.row;
  }
  Problem result = problem.without_clauses();
  for (const auto& [key, rows] : rows_by_parity) {
    if (is_whole(rows, key.first.size())) result.parities.push_back({key.first, key.second});
  }
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const auto [least, literals] = problem.quota(i);
    const bool is_spelling = may_spell_parity({least, literals}) &&
                             is_whole(rows_with(ForbiddenRow(literals)), literals.size());
    if (least == 1 && !is_spelling) result.add_clause({literals.begin(), literals.end()});
  }
  return result;
}

Problem with_functions(Problem problem) {
  if (problem.movable() == problem.quotas()) return problem;
  const sbdd::Manager manager = problem.manager();
  std::vector<Parity> parities = std::exchange(problem.parities, {});
  const Echelon echelon(parities, problem.variables());
  for (const Parity& parity : parities) problem.add_function(function_of(manager, parity));
  for (const Relation& relation : std::exchange(problem.relations, {})) {
    std::vector<sbdd::Bdd> operands;
    for (const Lit lit : relation.operands) operands.push_back(function_of(manager, lit));
    problem.add_function(relation.build(manager, operands));
  }
  return problem;
}

}  // namespace bddstream::search
