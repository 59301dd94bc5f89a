#include <doctest/doctest.h>

#include "bddstream/sbdd/filter.hpp"
#include "bddstream/stop.hpp"
#include "libsbdd/src/node_words.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {

TEST_CASE("the node limit counts live nodes, and leaves the manager usable") {
  for (Options kind : all_kinds()) {
    INFO(name_of(kind));
    kind.node_limit = 600;
    Manager manager(24, kind);
    const Bdd kept = distant_pairs(manager, 5);
    for (std::size_t ones = 0; ones <= 24; ++ones) (void)exactly(manager, ones, first_vars(24));
    CHECK_THROWS_AS(product_bits(manager, 8), NodeLimit);
    CHECK(manager.statistics().peak_nodes == 600);
    CHECK(kept == distant_pairs(manager, 5));
    CHECK(manager.live_nodes() == node_count(kept));
    manager.set_node_limit(kNoNodeLimit);
    CHECK(count(distant_pairs(manager, 12)) == (1 << 24) - 531'441);
  }
}

TEST_CASE("a result of exactly the node limit fits") {
  Manager manager(10, {.node_limit = 10});
  std::vector<Bdd> variables;
  for (Var var = 0; var < 10; ++var) variables.push_back(manager.variable(var));
  CHECK(manager.variable(3) == variables[3]);
  CHECK_THROWS_AS(variables[0] & variables[1], NodeLimit);
}

TEST_CASE("running out of memory at any size leaves every function intact") {
  for (std::size_t free = 0; free < 2'000'000; free = free * 3 / 2 + 4096) {
    Manager manager(40, {.auto_sift = free % 3 == 0, .last_sift = 10'000});
    const Bdd kept = distant_pairs(manager, 8);
    {
      const TightBudget tight(free);
      CHECK_THROWS_AS(product_bits(manager, 20), OverBudget);
      manager.release_memory();
    }
    CHECK(manager.live_nodes() == node_count(kept));
    CHECK(kept == distant_pairs(manager, 8));
  }
}

TEST_CASE("sifting with little memory never throws and never enlarges the graph") {
  Manager manager(16);
  const std::vector<Bdd> bits = product_bits(manager, 8);
  for (std::size_t free = 0; free < 1'000'000; free += 125'000) {
    const std::size_t before = manager.live_nodes();
    {
      const TightBudget tight(free);
      manager.sift({.largest_block = 2});
    }
    CHECK(manager.live_nodes() <= before);
  }
  CHECK((bits == product_bits(manager, 8)));
}

TEST_CASE("a function can leave a graph that has filled the memory") {
  Manager manager(32);
  const Bdd f = distant_pairs(manager, 16);
  const std::size_t size = node_count(f);
  const TightBudget tight(size);  // A byte for each node.
  std::uint64_t joins = 0;
  NodeWords()(f, [&](Level, std::uint64_t, std::uint64_t) { return 2 * ++joins; });
  CHECK(joins == size);
}

TEST_CASE("a graph gives all its memory back") {
  const std::size_t before = budget::used();
  {
    Manager manager(32);
    CHECK(budget::used() - before < 32'768);
    Bdd large = distant_pairs(manager, 16);
    CHECK(budget::used() - before > 2'000'000);
    large = {};
    manager.release_memory();
    CHECK(budget::used() - before < 200'000);
  }
  CHECK(budget::used() == before);
}

TEST_CASE("a stop request ends operations and sifting, and loses nothing") {
  Manager manager(20);
  const Bdd f = distant_pairs(manager, 10);
  const Bdd x = manager.variable(19);
  request_stop(StopReason::timeout);
  CHECK_THROWS_AS(f ^ x, Stopped);
  CHECK_THROWS_AS(manager.sift(), Stopped);
  CHECK_THROWS_AS(count(f), Stopped);
  request_stop(StopReason::none);
  CHECK((manager.order() == first_vars(20)));
  CHECK(f == distant_pairs(manager, 10));
}

TEST_CASE("a million levels do not overflow the stack") {
  constexpr Var kLevels = 1'000'000;
  std::vector<Literal> literals;
  for (Var var = 0; var < kLevels - 1; ++var) literals.push_back({var, var % 3 == 0});
  const Manager manager(kLevels);
  const Bdd cube = manager.cube(literals);
  const Bdd longer = cube & manager.variable(kLevels - 1);
  CHECK(count(longer) == 1);
  CHECK(exists(longer, std::vector<Var>{kLevels - 1}) == cube);
  CHECK(support(longer).size() == kLevels);
}

}  // namespace bddstream::sbdd::test
