#include "libproblem/constraints/solve/from_cnf.hpp"

#include <cstdlib>

#include "bddstream/context.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/problem/sat_encoding.hpp"

namespace bddstream::solve {

using dimacs::Cnf;

namespace {

using Numbers = std::vector<std::uint32_t>;

using Products = std::vector<std::vector<Lit>>;

/// `products` are those of the sum's operands.
void add_sum(Problem& problem, const network::Sum& sum, const Products& products) {
  if (sum.least > sum.most) return problem.add_clause({});
  if (sum.operands.empty()) return;
  std::vector<Lit> factors;
  std::vector<std::size_t> ends;
  for (const auto& product : products) {
    factors.insert(factors.end(), product.begin(), product.end());
    ends.push_back(factors.size());
  }
  if (sum.is_count() && factors.size() == products.size()) {
    for (std::size_t i = 0; i < factors.size(); ++i)
      factors[i] ^= sum.operands[i].negated() ? 1 : 0;
    return problem.add_between(sum.least.get_ui(), sum.most.get_ui(), std::move(factors));
  }
  problem.add_relation(std::move(factors), [sum, ends](const sbdd::Manager& manager,
                                                       std::span<const sbdd::Bdd> values) {
    std::vector<sbdd::Bdd> operands;
    for (std::size_t next = 0; const network::Signal operand : sum.operands) {
      sbdd::Bdd product = values[next++];
      while (next < ends[operands.size()]) product &= values[next++];
      operands.push_back(operand.negated() ? ~product : product);
    }
    return build_sum(manager, sum, std::span<const sbdd::Bdd>(operands));
  });
}

/// `vars` gives the problem's variable for each number.
void add_constraints(const Cnf& cnf, std::span<const Var> vars, Problem& problem) {
  const auto literals = [&](std::span<const std::int32_t> list) {
    std::vector<Lit> result;
    for (const std::int32_t lit : list) result.push_back(literal(vars[std::abs(lit)], lit > 0));
    return result;
  };
  for (std::size_t i = 0; i < cnf.clauses.size(); ++i) problem.add_clause(literals(cnf.clauses[i]));
  for (std::size_t i = 0; i < cnf.parities.size(); ++i)
    problem.add_parity(literals(cnf.parities[i]));
  for (const network::Sum& sum : cnf.sums) {
    Products products;
    for (const network::Signal operand : sum.operands) {
      products.push_back(literals(cnf.products[operand.node() - 1]));
    }
    add_sum(problem, sum, products);
  }
}

/// A problem over the variables that constraints mention, with those of `first` on top. Appends
/// each level's number to `numbers`.
Problem clauses_of(const Cnf& cnf, std::span<const std::uint32_t> first, Numbers& numbers) {
  std::vector<bool> shown(cnf.variables + 1, !cnf.shown);
  for (const std::uint32_t number : cnf.shown.value_or(Numbers())) shown[number] = true;
  std::vector<bool> mentioned(cnf.variables + 1);
  for (const auto* lists : {&cnf.clauses, &cnf.parities, &cnf.products}) {
    for (std::size_t i = 0; i < lists->size(); ++i) {
      for (const std::int32_t lit : (*lists)[i]) mentioned[std::abs(lit)] = true;
    }
  }
  Problem problem;
  std::vector<Var> vars(cnf.variables + 1);
  Numbers order = order::completed({first.begin(), first.end()}, cnf.variables + 1);
  std::erase(order, 0);  // Numbers start at 1.
  for (const std::uint32_t number : order) {
    if (shown[number]) numbers.push_back(number);
    if (!mentioned[number]) continue;
    vars[number] = problem.variables();
    problem.levels.push_back(shown[number] ? numbers.size() : kHidden);
  }
  add_constraints(cnf, vars, problem);
  return problem;
}

}  // namespace

Task plan_cnf(const Cnf& cnf, const PlanOptions& options, std::span<const std::uint32_t> first) {
  Numbers numbers;
  const Problem clauses = simplify(clauses_of(cnf, first, numbers));
  return task_of(plan(clauses, options), std::move(numbers), cnf.variables, cnf.names);
}

Backbone backbone_of(const Cnf& cnf) {
  constexpr effort::Steps kEndless = effort::kNoStepLimit / 2;
  Numbers numbers;
  const Problem problem = with_functions(clauses_of(cnf, {}, numbers));
  SatEncoding encoding(problem, true);
  std::vector<Lit> found;
  const Phase phase("finding the backbone",
                    [&] { return std::to_string(found.size()) + " so far"; });
  if (encoding.ask({}, kEndless) != SatEncoding::Answer::satisfiable) return {false, {}};
  Backbone backbone;
  try {
    encoding.find_backbone(kEndless, found);
  } catch (const Stopped& stop) {
    backbone.stopped = stop.reason();
  }
  for (const Lit lit : found) {
    const Level level = problem.levels[var_of(lit)];
    if (level != kHidden) backbone.values[numbers[level - 1]] = value_of(lit);
  }
  return backbone;
}

}  // namespace bddstream::solve
