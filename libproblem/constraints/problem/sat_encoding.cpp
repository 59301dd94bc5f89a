#include "libproblem/constraints/problem/sat_encoding.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/cardinality.hpp"
#include "bddstream/detail/shares.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

int number_of(Lit lit) {
  const int number = static_cast<int>(var_of(lit)) + 1;
  return value_of(lit) ? number : -number;
}

std::vector<int> numbers_of(std::span<const Lit> literals) {
  std::vector<int> numbers(literals.size());
  std::ranges::transform(literals, numbers.begin(), number_of);
  return numbers;
}

}  // namespace

SatEncoding::SatEncoding(const Problem& problem, bool at_any_size)
    : variables_(problem.variables()),
      solver_(sat::SatSolver::Questions::hard, static_cast<int>(variables_)),
      at_any_size_(at_any_size),
      is_exact_(problem.relations.empty()) {
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) add(problem.cardinality(i));
  for (const Parity& parity : problem.parities) add(parity);
  for (const sbdd::Bdd& function : problem.functions) {
    if (!admits(node_count(function))) continue;
    const FlatGraph graph(function);
    add(std::span(graph.nodes).first(graph.root + 1));
  }
}

/// Whether there is room for so many new variables. The solver must not be the one to hit the
/// budget, because it cannot give its memory back afterwards.
bool SatEncoding::admits(std::size_t new_variables) {
  if (at_any_size_) return true;
  const std::size_t all = solver_.variables() - variables_ + new_variables;
  const bool fits = new_variables <= tuning::kLargestEncoding &&
                    all <= share::kSatEncodings.count(tuning::kSolverBytesPerVariable);
  is_exact_ = is_exact_ && fits;
  return fits;
}

bool SatEncoding::fits(const Problem& problem, std::size_t bytes) {
  return tuning::kLeastSolverBytes + problem.cardinalities() * tuning::kSolverBytesPerClause <=
         bytes;
}

/// Each decision gets a variable that implies it.
void SatEncoding::add(Cardinality bound) {
  const std::vector<int> numbers = numbers_of(bound.literals);
  if (bound.least == 1) return solver_.add_clause(numbers);
  const std::size_t n = numbers.size();
  if (!admits(std::size_t{bound.least} * (n - bound.least + 1))) return;

  const int always = solver_.new_variable();
  solver_.add_clause({always});
  const auto choose = [&](std::size_t i, int then, int otherwise) {
    const int holds = solver_.new_variable();
    solver_.add_clause({-holds, then});
    solver_.add_clause({-holds, numbers[i], otherwise});
    return holds;
  };
  solver_.add_clause({detail::cardinality(n, bound.least, n, -always, always, choose)});
}

void SatEncoding::add(const Parity& parity) {
  if (!admits(parity.vars.size())) return;
  const std::vector<int> numbers = numbers_of(parity.literals());
  int sum = numbers[0];
  for (const int term : std::span(numbers).subspan(1)) {
    const int before = std::exchange(sum, solver_.new_variable());
    for (const int a : {1, -1}) {
      for (const int b : {1, -1}) solver_.add_clause({a * before, b * term, -a * b * sum});
    }
  }
  solver_.add_clause({sum});
}

/// The root is the last node. Each has a variable that says that its function holds.
void SatEncoding::add(std::span<const FlatGraph::Node> graph) {
  if (!admits(graph.size())) return;
  std::vector<int> holds{solver_.new_variable(), solver_.new_variable()};
  solver_.add_clause({-holds[0]});
  for (const FlatGraph::Node& node : graph.subspan(std::min<std::size_t>(2, graph.size()))) {
    const int low = holds[node.child[0]];
    const int high = holds[node.child[1]];
    holds.push_back(solver_.new_variable());
    solver_.add_clause({-holds.back(), number_of(literal(node.var, true)), low});
    solver_.add_clause({-holds.back(), number_of(literal(node.var, false)), high});
    solver_.add_clause({-holds.back(), low, high});
  }
  solver_.add_clause({holds[graph.size() - 1]});
}

SatEncoding::Answer SatEncoding::ask(std::span<const Lit> assumptions, effort::Steps effort) {
  ++questions_;
  return solver_.solve(numbers_of(assumptions), effort / sat::tuning::kStepsPerConflict + 1);
}

void SatEncoding::prefer(std::span<const Lit> literals) {
  for (const Lit lit : literals) solver_.prefer(number_of(lit));
}

bool SatEncoding::holds(Lit lit) const {
  return solver_.value(number_of(lit));
}

bool SatEncoding::needed(Lit assumption) const {
  return solver_.failed(number_of(assumption));
}

/// Tests one candidate at a time, as in Janota, Lynce and Marques-Silva's iterative algorithm. Each
/// solution rules out all the candidates that are false in it, so the solver is steered against
/// them.
void SatEncoding::find_backbone(effort::Steps effort, std::vector<Lit>& found) {
  std::vector<Lit> candidates;
  for (Var var = 0; var < variables_; ++var) {
    candidates.push_back(literal(var, holds(literal(var, true))));
  }
  for (const Lit lit : candidates) solver_.prefer(-number_of(lit));
  for (const effort::Steps end = steps() + effort; !candidates.empty();) {
    const Lit against = candidates.back() ^ 1;
    candidates.pop_back();
    if (!solver_.is_implied(-number_of(against)) && steps() >= end) continue;
    const Answer answer = solver_.is_implied(-number_of(against))
                              ? Answer::unsatisfiable
                              : ask({&against, 1}, end - steps());
    if (answer == Answer::unsatisfiable) {
      found.push_back(against ^ 1);
      solver_.add_clause({number_of(against ^ 1)});
    }
    if (answer != Answer::satisfiable) continue;
    const auto cleared = std::stable_partition(candidates.begin(), candidates.end(),
                                               [&](Lit lit) { return holds(lit); });
    prefer(std::span(cleared, candidates.end()));
    candidates.erase(cleared, candidates.end());
    solver_.prefer(-number_of(against));
  }
}

effort::Steps SatEncoding::steps() const {
  return solver_.conflicts() * sat::tuning::kStepsPerConflict +
         questions_ * solver_.variables() / tuning::kVariablesPerStep;
}

}  // namespace bddstream::solve
