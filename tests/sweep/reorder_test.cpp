#include "libsweep/kinds/reorder.hpp"

#include <doctest/doctest.h>

#include <numeric>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/function.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/streams/load.hpp"
#include "tests/sweep/stores.hpp"
#include "tests/sweep/tables.hpp"

namespace bddstream::testing {
namespace {

sweep::Diagram diagram_of(sweep::Store& store, const Table& table) {
  Reader reader = reader_of(model::plain_stream(table, kAmpleTable));
  return reduce(sweep::load(store, reader).lower);
}

std::size_t nodes_of(const Table& table) {
  return std::ranges::count(model::plain_stream(table, kAmpleTable), ':');
}

Table with_variable_moved(const Table& f, Level from, Level to) {
  std::vector<Table> places;
  for (int level = 1; level <= vars_of(f); ++level) {
    if (static_cast<Level>(level) != to) places.push_back(variable(vars_of(f), level));
  }
  places.insert(places.begin() + from - 1, variable(vars_of(f), to));
  return substitute(f, places);
}

TEST_CASE("reorder: any set of neighbours is exchanged in one sweep") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    std::size_t levels_swept = 0;
    sweep::StoreOptions options = store_for(seed);
    options.narrow_ids = seed % 2 == 0 ? 0 : 1U << 31;
    options.on_level = [&](auto, auto) { ++levels_swept; };
    sweep::Store store(options);
    const Level vars = 2 + random() % 8;
    Table table = any_table(vars, random);
    const sweep::Diagram f = diagram_of(store, table);
    std::vector<Level> moved_to(vars + 1);
    std::iota(moved_to.begin(), moved_to.end(), 0);
    for (Level level = 1 + random() % 2; level < vars; level += 2 + random() % 2) {
      std::swap(moved_to[level], moved_to[level + 1]);
      table = with_variable_moved(table, level, level + 1);
    }
    std::vector<Level> targets;
    for (const Level level : f.support()) targets.push_back(moved_to[level]);
    levels_swept = 0;
    const sweep::Diagram g = move_levels(f, targets);
    CHECK(levels_swept <= vars + vars / 2);
    CHECK(equal(g, diagram_of(store, table)));
  }
}

TEST_CASE("reorder: a variable is sifted to the best of all its places") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    sweep::Store store(store_for(seed));
    const Level vars = 2 + random() % 7;
    const Level level = 1 + random() % vars;
    const std::array tables{any_table(vars, random), any_table(vars, random)};
    std::array diagrams{diagram_of(store, tables[0]), diagram_of(store, tables[1])};
    std::size_t least = SIZE_MAX;
    for (Level to = 1; to <= vars; ++to) {
      least = std::min(least, nodes_of(with_variable_moved(tables[0], level, to)) +
                                  nodes_of(with_variable_moved(tables[1], level, to)));
    }
    const Level to = sweep::sift_variable(diagrams, level, vars, [](Level) { return true; });
    CHECK(diagrams[0].size() + diagrams[1].size() == least);
    for (const int at : {0, 1}) {
      CHECK(equal(diagrams[at], diagram_of(store, with_variable_moved(tables[at], level, to))));
    }
  }
}

TEST_CASE("reorder: a manager sifts functions that are out of memory, with any threads") {
  constexpr sbdd::Var kPairs = 8;
  std::vector<sbdd::Var> first_order;
  for (const unsigned threads : {1, 2, 3, 8, 0}) {
    CAPTURE(threads);
    const detail::ShrunkThresholds shrunk(1);
    FunctionManager manager(2 * kPairs + 2, {.always_sweep = threads != 0, .threads = threads});
    const auto some_pair = [&] {
      Function f = manager.constant(false);
      for (sbdd::Var i = 0; i < kPairs; ++i)
        f |= manager.variable(i) & manager.variable(i + kPairs);
      return f;
    };
    const Function f = some_pair();
    REQUIRE(node_count(f) == 510);
    manager.sift({.passes = 4, .groups = {{2 * kPairs, 2 * kPairs + 1}}});
    CHECK(node_count(f) < 60);
    CHECK(f == some_pair());
    CHECK(manager.level_of(2 * kPairs) + 1 == manager.level_of(2 * kPairs + 1));
    if (threads == 1) first_order = manager.order();
    if (threads != 0) CHECK(manager.order() == first_order);
  }
}

}  // namespace
}  // namespace bddstream::testing
