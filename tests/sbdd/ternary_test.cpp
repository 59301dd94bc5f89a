#include "bddstream/sbdd/ternary.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "bddstream/error.hpp"
#include "bddstream/sbdd/multi_valued.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {
namespace {

Ternary random_ternary(const Manager& manager, std::mt19937& random) {
  const Bdd on = from_table(manager, random_table(random));
  return Ternary::with_dont_cares(on, from_table(manager, random_table(random)));
}

/// 0, 1 or 2 for 0, * and 1, so that AND is the minimum and OR the maximum.
int rank_at(const Ternary& f, std::size_t row) {
  return int{evaluate(f.lower(), row_values(row))} + int{evaluate(f.upper(), row_values(row))};
}

Table cube_table(std::span<const Literal> cube, std::size_t left_out = SIZE_MAX) {
  Table table = ~Table();
  for (std::size_t i = 0; i < cube.size(); ++i) {
    if (i != left_out)
      table &= cube[i].value ? variable_table(cube[i].var) : ~variable_table(cube[i].var);
  }
  return table;
}

}  // namespace

TEST_CASE("the two-bit encoding computes three-valued logic") {
  std::mt19937 random(8);
  const Manager manager(kVars);
  for (int round = 0; round < 20; ++round) {
    const Ternary f = random_ternary(manager, random), g = random_ternary(manager, random);
    for (std::size_t row = 0; row < kRows; ++row) {
      const int a = rank_at(f, row), b = rank_at(g, row);
      CHECK(rank_at(~f, row) == 2 - a);
      CHECK(rank_at(f & g, row) == std::min(a, b));
      CHECK(rank_at(f | g, row) == std::max(a, b));
      CHECK(rank_at(f ^ g, row) == (a == 1 || b == 1 ? 1 : a ^ b));
      CHECK(evaluate(f.conflict(g), row_values(row)) == (std::abs(a - b) == 2));
      CHECK(evaluate(f.dont_care(), row_values(row)) == (a == 1));
    }
  }
  CHECK_THROWS_AS(Ternary(manager.variable(0), manager.variable(1)), Error);
}

TEST_CASE("the D variable joins both halves, at the top or at the bottom") {
  std::mt19937 random(9);
  constexpr Var kD = kVars;
  Manager manager(kVars + 1);
  const Bdd x = manager.variable(0), y = manager.variable(1), d = manager.variable(kD);
  const Ternary f = random_ternary(manager, random);
  const Ternary small = Ternary::with_dont_cares(x, ~x & y);
  CHECK(Ternary(x).join(kD) == x);
  CHECK(Ternary(manager.constant(false), manager.constant(true)).join(kD) == d);
  CHECK(small.join(kD).low().high() == d);  // At the bottom it is the third leaf.
  CHECK(Ternary::split(f.join(kD), kD) == f);

  manager.set_order(std::vector<Var>{kD, 0, 1, 2, 3, 4, 5, 6});
  CHECK(small.join(kD).low() == x);
  CHECK(small.join(kD).high() == (x | y));
  CHECK(Ternary::split(f.join(kD), kD) == f);
  CHECK_THROWS_AS((void)small.join(1), Error);
}

TEST_CASE("a cover stays within its bounds and needs every cube and literal") {
  std::mt19937 random(10);
  for (const Options& kind : all_kinds()) {
    Manager manager(kVars, kind);
    manager.set_order(random_order(kVars, random));
    for (int round = 0; round < 15; ++round) {
      const Ternary f = random_ternary(manager, random);
      const Table lower = table_of(f.lower()), upper = table_of(f.upper());
      std::vector<Table> cubes;
      Table once, twice;
      const Bdd cover = irredundant_cover(f, [&](std::span<const Literal> cube) {
        for (std::size_t i = 0; i < cube.size(); ++i) CHECK((cube_table(cube, i) & ~upper).any());
        twice |= once & cubes.emplace_back(cube_table(cube));
        once |= cubes.back();
      });
      CHECK(table_of(cover) == once);
      CHECK(((lower & ~once) | (once & ~upper)).none());
      CHECK(f.admits(cover));
      for (const Table& cube : cubes) CHECK((cube & lower & ~twice).any());
    }
  }
}

TEST_CASE("multi-valued functions compute as numbers do") {
  std::mt19937 random(11);
  const Manager manager(kVars);
  const auto random_number = [&](std::size_t width) {
    std::vector<Bdd> bits(width);
    for (Bdd& bit : bits) bit = from_table(manager, random_table(random));
    return MultiValued(manager, bits);
  };
  const MultiValued f = random_number(3), g = random_number(2);
  for (std::size_t row = 0; row < kRows; ++row) {
    const std::vector<bool> values = row_values(row);
    const unsigned long a = f.evaluate(values).get_ui(), b = g.evaluate(values).get_ui();
    CHECK((f + g).evaluate(values).get_ui() == a + b);
    CHECK(min(f, g).evaluate(values).get_ui() == std::min(a, b));
    CHECK(max(f, g).evaluate(values).get_ui() == std::max(a, b));
    CHECK(evaluate(f.equals(g), values) == (a == b));
  }
  CHECK(MultiValued::constant(manager, 37).evaluate({}) == 37);
  CHECK(MultiValued::constant(manager, 3) + MultiValued::constant(manager, 2) ==
        MultiValued::constant(manager, 5));
}

}  // namespace bddstream::sbdd::test
