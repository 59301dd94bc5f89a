#include "libproblem/solve/from_cnf.hpp"

#include <algorithm>
#include <cstdlib>

namespace bddstream::solve {

using dimacs::Cnf;
using search::Problem;

namespace {

using Numbers = std::vector<std::uint32_t>;

Numbers input_order(const Cnf& cnf, std::span<const std::uint32_t> first) {
  Numbers order(first.begin(), first.end());
  std::vector<bool> listed(cnf.variables + 1);
  for (const std::uint32_t number : first) listed[number] = true;
  for (std::uint32_t number = 1; number <= cnf.variables; ++number) {
    if (!listed[number]) order.push_back(number);
  }
  return order;
}

/// A problem over the variables that clauses mention. Appends each level's number to `numbers`.
Problem clauses_of(const Cnf& cnf, const Numbers& order, Numbers& numbers) {
  std::vector<bool> shown(cnf.variables + 1, !cnf.shown);
  for (const std::uint32_t number : cnf.shown.value_or(Numbers())) shown[number] = true;
  std::vector<bool> mentioned(cnf.variables + 1);
  for (std::size_t i = 0; i < cnf.clauses.size(); ++i) {
    for (const std::int32_t lit : cnf.clauses[i]) mentioned[std::abs(lit)] = true;
  }
  Problem problem;
  std::vector<search::Var> vars(cnf.variables + 1);
  for (const std::uint32_t number : order) {
    if (shown[number]) numbers.push_back(number);
    if (!mentioned[number]) continue;
    vars[number] = problem.variables();
    problem.levels.push_back(shown[number] ? numbers.size() : search::kHidden);
  }
  for (std::size_t i = 0; i < cnf.clauses.size(); ++i) {
    std::vector<search::Lit> clause;
    for (const std::int32_t lit : cnf.clauses[i]) {
      clause.push_back(search::literal(vars[std::abs(lit)], lit > 0));
    }
    problem.add_clause(std::move(clause));
  }
  return problem;
}

/// Reordered variables carry their old levels. They share those out again, in their new order.
void settle_levels(Problem& problem, Numbers& numbers) {
  std::vector<Level> vacant = problem.levels;
  std::erase(vacant, search::kHidden);
  std::ranges::sort(vacant, std::greater());
  const Numbers old_numbers = numbers;
  for (Level& level : problem.levels) {
    if (level == search::kHidden) continue;
    numbers[vacant.back() - 1] = old_numbers[level - 1];
    level = vacant.back();
    vacant.pop_back();
  }
}

Header header_for(const Cnf& cnf, const Numbers& numbers) {
  Header header;
  header.vars = numbers.size();
  const bool own_numbers = numbers.size() == cnf.variables && std::ranges::is_sorted(numbers);
  if (own_numbers && cnf.names.empty()) return header;
  for (Level level = 1; level <= numbers.size(); ++level) {
    header.numbers.emplace_hint(header.numbers.end(), level, numbers[level - 1]);
    const auto named = cnf.names.find(numbers[level - 1]);
    if (named != cnf.names.end()) header.names[level] = named->second;
  }
  return header;
}

}  // namespace

Task plan_cnf(const Cnf& cnf, const PlanOptions& options, std::span<const std::uint32_t> first) {
  Numbers numbers;
  const Problem clauses = simplify(clauses_of(cnf, input_order(cnf, first), numbers));
  Plan chosen = plan(clauses, options);
  settle_levels(chosen.problem, numbers);
  return {std::move(chosen), header_for(cnf, numbers)};
}

}  // namespace bddstream::solve
