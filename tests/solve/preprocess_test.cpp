#include "libproblem/constraints/problem/preprocess.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "libproblem/constraints/problem/sat_encoding.hpp"
#include "tests/solve/solving.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::solve::test {

namespace {

bool has_empty_clause(const Problem& problem) {
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    if (problem.cardinality(i).literals.empty()) return true;
  }
  return false;
}

constexpr unsigned kProblemVariables = 12;

/// Adds one of the shapes that the simplifications look for, on four different variables.
void add_shape(Random& random, Problem& problem) {
  std::vector<Lit> l;
  while (l.size() < 4) {
    const Lit lit = random.below(2 * kProblemVariables);
    if (std::ranges::count(l, lit / 2, var_of) == 0) l.push_back(lit);
  }
  const auto spell_parity = [&] {
    for (const Lit row : {0, 3, 5, 6}) {
      problem.add_clause({l[0] ^ (row & 1), l[1] ^ (row >> 1 & 1), l[2] ^ row >> 2});
    }
  };
  const auto add_clauses = [&](const std::vector<std::vector<Lit>>& clauses) {
    for (const std::vector<Lit>& clause : clauses) problem.add_clause(clause);
  };
  switch (random.below(12)) {
    case 0:
      return add_clauses({{l[0], l[1] ^ 1}, {l[1], l[2] ^ 1}, {l[2], l[0] ^ 1}});
    case 1:
      return add_clauses({{l[0], l[1] ^ 1}, {l[0], l[2] ^ 1}, {l[0] ^ 1, l[1], l[2]}});
    case 2:
      return add_clauses({{l[0], l[1]}, {l[1], l[2]}, {l[0], l[2]}});
    case 3:
      return spell_parity();
    case 4:
      return problem.add_parity(l);
    case 5:
      return problem.add_at_least(2, l);
    case 6:
      return problem.add_relation(l, [](const sbdd::Manager&, std::span<const sbdd::Bdd> f) {
        return ite(f[0], f[1], f[2] ^ f[3]);
      });
    default:
      return problem.add_clause({l.begin(), l.begin() + 2 + random.below(3)});
  }
}

/// A shown variable v has the level v + 1, and odd seeds hide some.
Problem shaped_problem(unsigned seed) {
  Random random(seed);
  Problem problem;
  for (Level level = 1; level <= kProblemVariables; ++level) {
    problem.levels.push_back(seed % 2 == 1 && random.below(3) == 0 ? kHidden : level);
  }
  for (unsigned left = 4 + random.below(14); left > 0; --left) add_shape(random, problem);
  return problem;
}

bool is_solution(const Problem& problem, const std::vector<Alias>& aliases, unsigned point) {
  const auto holds = [&](Lit lit) { return (point >> lit / 2 & 1) == lit % 2; };
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    const auto [least, literals] = problem.cardinality(i);
    if (std::ranges::count_if(literals, holds) < least) return false;
  }
  const auto is_odd = [&](const Parity& parity) {
    return std::ranges::count_if(parity.literals(), holds) % 2 == 1;
  };
  const auto is_related = [&](const Relation& relation) {
    const std::vector<Lit>& l = relation.operands;
    return holds(l[0]) ? holds(l[1]) : holds(l[2]) != holds(l[3]);
  };
  const auto is_equal = [&](Alias alias) {
    return holds(2 * alias.var + 1) == holds(alias.equals);
  };
  return std::ranges::all_of(problem.parities, is_odd) &&
         std::ranges::all_of(problem.relations, is_related) &&
         std::ranges::all_of(aliases, is_equal);
}

/// By trying every assignment. The points at which a hidden variable is 1 are all false.
std::vector<bool> projected_table(const Problem& problem, const std::vector<Alias>& aliases = {}) {
  unsigned shown = 0;
  for (const Level level : problem.levels) shown |= (1U << level) >> 1;
  std::vector<bool> table(1U << kProblemVariables);
  for (unsigned point = 0; point < table.size(); ++point) {
    if (is_solution(problem, aliases, point)) table[point & shown] = true;
  }
  return table;
}

/// The same from the stream of a plan, which may have moved the variables.
std::vector<bool> planned_table(const Problem& problem, const PlanOptions& options) {
  Task task{plan(problem, options), {}};
  std::vector<Level> labels;
  for (Level& level : task.plan.problem.levels) {
    if (level == kHidden) continue;
    labels.push_back(level);
    level = labels.size();
  }
  task.header.vars = labels.size();
  const std::vector<bool> moved = truth_table(stream_text(Solver(task)), labels.size());
  std::vector<bool> table(1U << kProblemVariables);
  for (unsigned point = 0; point < moved.size(); ++point) {
    unsigned original = 0;
    for (unsigned i = 0; i < labels.size(); ++i) original |= (point >> i & 1) << (labels[i] - 1);
    table[original] = moved[point];
  }
  return table;
}

TEST_CASE("each simplification keeps the projected function, and often has an effect") {
  std::array<unsigned, 5> effects{};
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const Problem problem = simplify(shaped_problem(seed));
    const std::vector<bool> wanted = projected_table(shaped_problem(seed));
    std::vector<Alias> aliases;
    const Problem merged = merge_equivalents(problem, aliases);
    REQUIRE(projected_table(merged, aliases) == wanted);
    const Preprocessed all = preprocess(problem, true);
    REQUIRE(projected_table(all.problem, all.aliases) == wanted);
    REQUIRE(has_empty_clause(all.problem) <= (std::ranges::count(wanted, true) == 0));
    effects[0] += aliases.empty() ? 0 : 1;
    effects[1] += has_empty_clause(all.problem) && !has_empty_clause(problem) ? 1 : 0;
    for (std::size_t i = 2; const auto step : {vivify, recover_parities, eliminate_hidden}) {
      const Problem simpler = step(problem);
      REQUIRE(projected_table(simpler) == wanted);
      effects.at(i++) += simpler.cardinalities() < problem.cardinalities() ? 1 : 0;
    }
  }
  CHECK(std::ranges::min(effects) > 20);
}

TEST_CASE("the backbone is every literal that all solutions share") {
  for (unsigned seed = 0; seed < rounds(200U); seed += 2) {
    const Problem problem = with_functions(shaped_problem(seed));
    const std::vector<bool> table = projected_table(shaped_problem(seed));
    std::vector<Lit> wanted(2 * kProblemVariables);
    std::iota(wanted.begin(), wanted.end(), 0);
    for (unsigned point = 0; point < table.size(); ++point) {
      if (table[point]) std::erase_if(wanted, [&](Lit l) { return (point >> l / 2 & 1) != l % 2; });
    }
    SatEncoding encoding(problem);
    const bool satisfiable = encoding.ask({}, 1'000'000) == SatEncoding::Answer::satisfiable;
    CAPTURE(seed);
    REQUIRE(satisfiable == (std::ranges::count(table, true) > 0));
    std::vector<Lit> found;
    if (satisfiable) encoding.find_backbone(1'000'000, found);
    if (satisfiable) CHECK(std::ranges::is_permutation(found, wanted));
  }
}

TEST_CASE("every method gives the projected function, in a given order and in its own") {
  for (unsigned seed = 0; seed < rounds(150U); ++seed) {
    const Problem problem = simplify(shaped_problem(seed));
    const std::vector<bool> wanted = projected_table(problem);
    const detail::ShrunkThresholds shrunk(seed % 4 == 0 ? 0 : seed);
    for (const Method method : {Method::automatic, Method::search, Method::memory, Method::sweep}) {
      const PlanOptions options{.method = method,
                                .ordering = seed % 3 == 0 ? Ordering::input : Ordering::automatic,
                                .sift = seed % 5 < 2,
                                .node_limit = seed % 7 == 0 ? 10 : default_node_limit()};
      CAPTURE(seed);
      CAPTURE(static_cast<int>(method));
      REQUIRE(planned_table(problem, options) == wanted);
    }
  }
}

}  // namespace
}  // namespace bddstream::solve::test
