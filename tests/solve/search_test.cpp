#include <doctest/doctest.h>

#include <numeric>

#include "libproblem/constraints/search/path_writer.hpp"
#include "libproblem/constraints/search/state_cache.hpp"
#include "libproblem/constraints/search/write_solutions.hpp"
#include "libproblem/constraints/solve/conjoin_streams.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "tests/solve/solving.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::solve::test {

namespace {

/// Clauses, filters and parities, each within `width` levels, that one assignment is known to meet.
Problem banded_problem(unsigned seed, Var variables, Var width, unsigned constraints) {
  Random random(seed);
  Problem problem{std::vector<Level>(variables)};
  std::iota(problem.levels.begin(), problem.levels.end(), 1);
  const sbdd::Manager manager = problem.manager();
  std::vector<bool> planted;
  while (planted.size() < variables) planted.push_back(random.flip());
  for (unsigned i = 0; i < constraints; ++i) {
    const Var first = random.below(variables - width + 1);
    const bool same_sign = random.flip();
    std::vector<Lit> literals;
    unsigned met = 0;
    sbdd::Bdd odd = manager.constant(false);
    for (Var var = first; var < first + width; var += 1 + random.below(width / 2)) {
      literals.push_back(literal(var, same_sign || random.flip()));
      if (value_of(literals.back()) == planted[var]) ++met;
      odd ^= planted[var] ? ~manager.variable(var) : manager.variable(var);
    }
    if (random.below(12) == 0) {
      problem.functions.push_back(~odd);
    } else {
      problem.add_at_least(std::min(met, 1 + random.below(3)), literals);
    }
  }
  return problem;
}

std::string searched(const Problem& problem, const SearchOptions& options,
                     const WriterOptions& writing) {
  std::vector<Var> all(problem.variables());
  std::iota(all.begin(), all.end(), 0);
  const CompiledProblem compiled(problem, all);
  return stream_text({}, writing,
                     [&](Writer& writer) { return write_solutions(compiled, options, writer); });
}

std::string built_in_memory(const Problem& problem, const WriterOptions& writing) {
  const sbdd::Bdd function = conjoin_in_memory(problem).functions[0];
  return stream_text({}, writing, [&](Writer& writer) { return sbdd::drive(function, writer); });
}

/// The first or the last solution in lexicographic order, over the levels in use.
std::string extreme_solution(sbdd::Bdd f, bool last, const Header& header) {
  std::string values(f.manager().variables(), last ? '1' : '0');
  while (!f.is_constant()) {
    const bool value = last ? !f.high().is_false() : f.low().is_false();
    values[f.var()] = value ? '1' : '0';
    f = value ? f.high() : f.low();
  }
  if (!header.levels) return values;
  std::string used;
  for (const Level level : *header.levels) used += values[level - 1];
  return used;
}

TEST_CASE("the search writes the bytes of a build in memory, over many words of state") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Var variables = 60 + 50 * seed;
    const Problem problem = banded_problem(seed, variables, 10, variables);
    CAPTURE(seed);
    REQUIRE(searched(problem, {.spare_bytes = 1 << 22}, {}) == built_in_memory(problem, {}));
  }
}

TEST_CASE("the bytes do not depend on jobs, cache size or wrapping timestamps") {
  for (unsigned seed = 0; seed < rounds(40U); ++seed) {
    const Problem problem = banded_problem(seed, 22, 20, 8 + seed);
    WriterOptions writing;
    writing.table = seed % 3 == 0 ? 1000 : seed;
    writing.last_stamp = 5;
    const std::string wanted = built_in_memory(problem, writing);
    CAPTURE(seed);
    REQUIRE(searched(problem, {}, writing) == wanted);
    // With little memory a region's list overflows, and the writing thread takes over.
    for (const std::size_t bytes : {1 << 13, 1 << 24}) {
      REQUIRE(searched(problem, {2 + seed % 3, bytes, 10}, writing) == wanted);
    }
  }
}

/// Groups of ten variables with a single 1 in each, at a place that only the group above restricts.
/// So the solutions are sparse, and many of them end alike.
Problem one_in_each_group(unsigned seed, Var groups) {
  Random random(seed);
  Problem problem{std::vector<Level>(10 * groups)};
  std::iota(problem.levels.begin(), problem.levels.end(), 1);
  for (Var first = 0; first < 10 * groups; first += 10) {
    std::vector<Lit> ones;
    std::vector<Lit> zeros;
    for (Var var = first; var < first + 10; ++var) {
      ones.push_back(literal(var, true));
      zeros.push_back(literal(var, false));
      if (first + 10 == 10 * groups) continue;
      std::vector<Lit> next{literal(var, false), literal(first + 10 + random.below(10), true)};
      if (random.below(3) == 0)
        next.push_back(literal(first + 10 + (var_of(next[1]) + 1) % 10, true));
      problem.add_at_least(1, next);
    }
    problem.add_at_least(1, ones);
    problem.add_at_least(9, zeros);
  }
  return problem;
}

TEST_CASE("long solutions that end alike give the same bytes with any table") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Problem problem = one_in_each_group(seed, 7 + seed % 8);
    WriterOptions writing;
    writing.table = 10 * seed;
    writing.last_stamp = 1 + seed % 2;
    const std::string wanted = built_in_memory(problem, writing);
    CAPTURE(seed);
    for (const unsigned jobs : {1, 2}) {
      REQUIRE(searched(problem, {jobs, 1 << 22, 100}, writing) == wanted);
    }
  }
}

TEST_CASE("a search that asks the SAT solver at every step writes the same bytes") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Problem problem = banded_problem(seed, 30, 24, 30 + 2 * seed);
    if (seed % 2 == 0) std::fill(problem.levels.begin() + 12, problem.levels.end(), kHidden);
    if (seed % 5 == 0) problem.add_at_least(20, Parity{order::identity_order(30), true}.literals());
    const CompiledProblem compiled(problem, order::identity_order(seed % 2 == 0 ? 12 : 30));
    const auto drive = [&](Writer& writer) {
      const detail::ShrunkThresholds shrunk(1);
      Search walk(compiled, 1 << 20);
      PathWriter paths(writer, compiled.shown_variables, 0);
      return walk.run(Path().view(), paths);
    };
    CAPTURE(seed);
    REQUIRE(stream_text({}, {}, drive) == built_in_memory(problem, {}));
  }
}

TEST_CASE("slices are consecutive ranges that make up the whole") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    const PlanOptions options{.method = static_cast<Method>(seed % 4), .for_slices = true};
    Header header;
    header.vars = 24;
    const Solver whole({plan(banded_problem(seed, 24, 12, 10 + 2 * seed), options), header});
    sbdd::Manager manager(24);
    sbdd::Bdd rest = function_of(manager, stream_text(whole));
    const std::uint64_t slices = 1 + seed % 9;
    for (std::uint64_t index = 1; index <= slices; ++index) {
      Solver part = whole;
      part.keep_slice(index, slices);
      REQUIRE(part.header().levels == whole.header().levels);
      const sbdd::Bdd slice = function_of(manager, stream_text(part));
      REQUIRE((slice - rest).is_false());
      rest -= slice;
      if (slice.is_false() || rest.is_false()) continue;
      CAPTURE(seed);
      REQUIRE(extreme_solution(slice, true, part.header()) <
              extreme_solution(rest, false, part.header()));
    }
    REQUIRE(rest.is_false());
  }
}

TEST_CASE("streams are conjoined by the search") {
  const char* const formulas[] = {"x2 | ~x5", "x1 ^ x2 ^ x3 ^ x4 ^ x7", "atmost(2, x1..x7)", "1"};
  std::vector<Reader> readers;
  std::string all;
  for (const char* formula : formulas) {
    readers.emplace_back(Input::from_string(stream_text(formula_solver(formula))));
    all += std::string(formula) + ';';
  }
  const Solver solver = formula_solver(all, {.method = Method::memory});
  CHECK(stream_text(solver.header(), {}, [&](Writer& writer) {
          return conjoin_streams(readers, solver.header(), kDefaultTable, writer);
        }) == stream_text(solver));
}

TEST_CASE("a full state cache forgets, and never confuses keys") {
  StateCache cache(1 << 16);
  const auto key = [](Word i) { return std::vector<Word>(1 + i % 7, i / 7); };
  const auto value = [](Word i) { return Handle::constant(i % 3 == 0); };
  constexpr Word kInserts = 20'000;
  for (Word i = 0; i < kInserts; ++i) cache.insert(key(i), value(i));
  unsigned found = 0;
  for (Word i = 0; i < 2 * kInserts; ++i) {
    const auto result = cache.find(key(i));
    if (!result) continue;
    ++found;
    REQUIRE((i < kInserts && *result == value(i)));
  }
  CHECK(found > 300);
  cache.clear();
  CHECK(!cache.find(key(kInserts - 1)));
}

}  // namespace
}  // namespace bddstream::solve::test
