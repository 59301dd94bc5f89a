#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

#include "bddstream/function.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream {
namespace {

Function function_of_rows(const FunctionManager& manager, const std::vector<unsigned>& rows) {
  Function f = manager.constant(false);
  for (const unsigned row : rows) {
    std::vector<sbdd::Literal> literals;
    for (sbdd::Var var = 0; var < manager.variables(); ++var)
      literals.push_back({var, (row >> var & 1) != 0});
    f |= manager.cube(literals);
  }
  return f;
}

}  // namespace

TEST_CASE("minimal solutions agree with truth tables, in memory and by sweeps") {
  std::mt19937 random(1);
  for (unsigned trial = 0; trial < rounds(120U); ++trial) {
    CAPTURE(trial);
    const unsigned vars = trial % 7;
    FunctionManager manager(vars, {.always_sweep = trial % 2 == 0});
    std::vector<sbdd::Var> order = manager.order();
    std::ranges::shuffle(order, random);
    manager.set_order(order);

    // Every third function does not depend on its first variable.
    const unsigned ignored = trial % 3 == 0 ? 1 : 0;
    std::vector<unsigned> rows;
    std::vector<unsigned> least;
    for (unsigned row = 0; row < 1U << vars; ++row) {
      const bool holds =
          (row & ignored) != 0 ? std::ranges::count(rows, row - 1) > 0 : random() % 4 == 0;
      if (!holds) continue;
      if (std::ranges::none_of(rows, [&](unsigned other) { return (other & ~row) == 0; }))
        least.push_back(row);
      rows.push_back(row);
    }
    CHECK(minimal(function_of_rows(manager, rows)) == function_of_rows(manager, least));
  }
}

}  // namespace bddstream
