#include "libcompile/order/race.hpp"

#include <doctest/doctest.h>

#include <string>

namespace bddstream::order {
namespace {

/// The turns of a stage among the orders {0} to {3}, of which a higher one gets further. Order 0
/// wins once it has `enough` steps.
std::string turns_of(const Stage& stage, effort::Steps enough = effort::kNoStepLimit,
                     effort::Shortfall shortfall = effort::Shortfall::too_long) {
  Race<> race;
  for (const Vertex name : {0, 1, 2, 3, 3}) race.enter({name});
  std::string turns;
  const auto turn = [&](Race<>::Entrant& entrant, effort::Steps steps) {
    turns += std::to_string(entrant.order[0]) + ':' + std::to_string(steps) + ' ';
    entrant.progress = entrant.order[0];
    return entrant.order[0] == 0 && steps >= enough ? effort::Outcome<>() : shortfall;
  };
  race.start(stage);
  while (!race.is_over() && !race.run_round(turn)) turns += "| ";
  return turns + std::to_string(race.leader().order[0]);
}

TEST_CASE("the rounds of a race grow until the stage's steps are used up, or an order wins") {
  const Stage stage{.first = 10, .growth = 2, .total = 25};
  CHECK(turns_of(stage) == "0:10 1:10 2:10 3:10 | 3:15 2:15 1:15 0:15 | 3");
  CHECK(turns_of(stage, 15) == "0:10 1:10 2:10 3:10 | 3:15 2:15 1:15 0:15 0");
  CHECK(turns_of(stage, 99, effort::Shortfall::too_large) == "0:10 1:10 2:10 3:10 | 3");
}

TEST_CASE("a race halves its finalists") {
  CHECK(turns_of({.first = 1, .growth = 4, .total = 21, .finalists = 4}) ==
        "0:1 1:1 2:1 3:1 | 3:4 2:4 | 3:16 | 3");
}

TEST_CASE("shares fall with the rank, and an order restarts only with twice its last steps") {
  CHECK(turns_of({.first = 10, .growth = 9, .total = 100, .equal = 10, .restarts = true}) ==
        "0:10 1:10 2:10 3:10 | 3:90 2:22 | 3");
}

}  // namespace
}  // namespace bddstream::order
