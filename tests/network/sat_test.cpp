#include "libcompile/sat/sat.hpp"

#include <doctest/doctest.h>

#include "bddstream/stop.hpp"
#include "tests/network/random_network.hpp"

namespace bddstream::network::testing {
namespace {

using Answer = sat::SatSolver::Answer;

void add_pigeons(sat::SatSolver& solver, int holes) {
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    std::vector<int> somewhere;
    for (int hole = 1; hole <= holes; ++hole) {
      somewhere.push_back(pigeon * holes + hole);
      for (int other = 0; other < pigeon; ++other) {
        solver.add_clause({-somewhere.back(), -(other * holes + hole)});
      }
    }
    solver.add_clause(somewhere);
  }
}

}  // namespace

TEST_CASE("a cone is satisfiable where its truth table says so") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    const Network network = random_network(random, 5, 40);
    sat::SatSolver solver(seed % 2 == 0 ? sat::SatSolver::Questions::easy
                                        : sat::SatSolver::Questions::hard);
    sat::ConeEncoder encoder(network, solver);
    for (std::size_t i = 0; i < network.roots.size(); ++i) {
      bool is_possible = false;
      for (unsigned row = 0; row < 32; ++row) is_possible |= roots_at(network, row)[i];
      const Answer answer = solver.solve({encoder.literal(network.roots[i])});
      REQUIRE(answer == (is_possible ? Answer::satisfiable : Answer::unsatisfiable));
      if (!is_possible) continue;
      unsigned row = 0;
      for (const auto [v, value] : encoder.solution()) row |= value ? 1U << (v - 1) : 0;
      CHECK(roots_at(network, row)[i]);
    }
  }
}

TEST_CASE("assumptions, and those of them that fail") {
  sat::SatSolver solver;
  solver.add_clause({-1, -2});
  solver.add_clause({4});
  REQUIRE(solver.solve({3, 1, 2}) == Answer::unsatisfiable);
  CHECK((solver.failed(1) && solver.failed(2) && !solver.failed(3)));
  solver.prefer(-3);
  REQUIRE(solver.solve({1}) == Answer::satisfiable);
  CHECK((solver.value(1) && solver.value(-2) && !solver.value(2) && !solver.value(3)));
  CHECK((solver.is_implied(4) && !solver.is_implied(1)));
}

TEST_CASE("a search ends at its limit, and at a stop request") {
  sat::SatSolver solver;
  add_pigeons(solver, 12);
  CHECK(solver.solve({}, 200) == Answer::unknown);
  CHECK(solver.conflicts() >= 150);
  CHECK(solver.conflicts() <= 250);
  request_stop(StopReason::timeout);
  CHECK_THROWS_AS(solver.solve(), Stopped);
  request_stop(StopReason::none);
}

}  // namespace bddstream::network::testing
