#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>

#include "tests/solve/solving.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::solve::test {

using dimacs::Cnf;

namespace {

Cnf random_cnf(Random& random, bool projected) {
  Cnf cnf;
  cnf.variables = 1 + random.below(12);
  for (unsigned left = random.below(3 * cnf.variables); left > 0; --left) {
    std::vector<std::int32_t> clause(random.below(12) == 0 ? 1 : 2 + random.below(3));
    for (std::int32_t& lit : clause) {
      lit = static_cast<std::int32_t>(1 + random.below(cnf.variables)) * (random.flip() ? 1 : -1);
    }
    cnf.clauses.push_back(clause);
  }
  if (projected) cnf.shown.emplace();
  for (std::uint32_t number = 1; projected && number <= cnf.variables; ++number) {
    if (random.flip()) cnf.shown->push_back(number);
  }
  return cnf;
}

/// The truth table over the header's levels, by trying every assignment.
std::vector<bool> brute_force(const Cnf& cnf, const Header& header) {
  std::vector<bool> table(1U << *header.vars);
  for (unsigned point = 0; point < 1U << cnf.variables; ++point) {
    const auto holds = [&](std::int32_t lit) {
      return ((point >> (std::abs(lit) - 1) & 1) != 0) == (lit > 0);
    };
    std::size_t met = 0;
    while (met < cnf.clauses.size() && std::ranges::any_of(cnf.clauses[met], holds)) ++met;
    if (met < cnf.clauses.size()) continue;
    unsigned projection = 0;
    for (Level level = 1; level <= *header.vars; ++level) {
      if (holds(header.numbers.empty() ? level : header.numbers.at(level))) {
        projection |= 1U << (level - 1);
      }
    }
    table[projection] = true;
  }
  return table;
}

Cnf cnf_from(const std::string& text) {
  Input input = Input::from_string(text);
  return dimacs::read_dimacs(input);
}

TEST_CASE("random CNF files match brute force in every order, projected or not") {
  for (unsigned seed = 0; seed < rounds(300U); ++seed) {
    Random random(seed);
    const Cnf cnf = random_cnf(random, seed % 2 == 0);
    const detail::ShrunkThresholds shrunk(seed % 3 == 0 ? 0 : seed);
    for (const Method method : {Method::search, Method::memory, Method::automatic}) {
      const Solver solver(plan_cnf(cnf, {.method = method,
                                         .ordering = static_cast<Ordering>(random.below(7)),
                                         .sift = random.flip()}));
      const Header& header = solver.header();
      CAPTURE(seed);
      REQUIRE(header.vars == (cnf.shown ? cnf.shown->size() : cnf.variables));
      REQUIRE(truth_table(stream_text(solver), *header.vars) == brute_force(cnf, header));
    }
  }
}

TEST_CASE("comments give names and projections") {
  const Cnf cnf = cnf_from(
      "c ind 3 0\nc ind is short for independent\nc 1 A bool\nc 2 Credit card\nc 3$ _aux\n"
      "c 70 years ago\np cnf 3 1\nc p show 1\nc p weight 1 0.5 0\nw 2 0.5\n1\n-2 0");
  CHECK(cnf.shown == std::vector<std::uint32_t>{3, 1});
  CHECK(cnf.names ==
        std::map<std::uint32_t, std::string>{{1, "A"}, {2, "Credit card"}, {3, "_aux"}});
  Input order = Input::from_string("# top first\nCredit card\n3 A 0\n");
  CHECK(dimacs::read_order(std::move(order), cnf) == std::vector<std::uint32_t>{2, 3, 1});
}

}  // namespace
}  // namespace bddstream::solve::test
