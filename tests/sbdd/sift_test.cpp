#include <doctest/doctest.h>

#include "bddstream/sbdd/filter.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {

TEST_CASE("sifting keeps every function, and its result is canonical") {
  std::mt19937 random(5);
  for (const Options& kind : all_kinds()) {
    INFO(name_of(kind));
    for (int round = 0; round < 40; ++round) {
      Manager manager(kVars, kind);
      std::vector<Table> tables(1 + round % 5);
      std::vector<Bdd> functions;
      for (Table& table : tables) {
        table = random() % 4 == 0 ? variable_table(random() % kVars) : random_table(random);
        functions.push_back(from_table(manager, table));
      }
      const std::size_t before = manager.live_nodes();
      manager.sift({.way_back = round % 2 == 0 ? SiftReturn::swap : SiftReturn::restore,
                    .largest_block = 1U + round % 3});
      CHECK(manager.live_nodes() == node_count(functions));
      if (name_of(kind) == name_of({})) CHECK(manager.live_nodes() <= before);
      for (std::size_t i = 0; i < tables.size(); ++i) {
        CHECK(functions[i] == from_table(manager, tables[i]));
      }
    }
  }
}

TEST_CASE("sifting brings distant pairs together") {
  Manager manager(24);
  const Bdd f = distant_pairs(manager, 12);
  CHECK(manager.live_nodes() == 8190);
  manager.sift();
  CHECK(manager.live_nodes() == 24);
  manager.set_order(first_vars(24));
  CHECK(manager.live_nodes() == 8190);
}

TEST_CASE("groups stay together, also where a member or a neighbour has no nodes") {
  std::mt19937 random(6);
  for (const Options& kind : all_kinds()) {
    INFO(name_of(kind));
    for (unsigned round = 0; round < 20; ++round) {
      Manager manager(kVars, kind);
      const Table table = random_table(random);
      const Bdd f = from_table(manager, table);
      manager.sift({.largest_block = 1 + round % 3, .groups = {{0, 1}, {3, 4, 5}}});
      CHECK(f == from_table(manager, table));
      for (const Var var : {0, 3, 4}) CHECK(manager.level_of(var + 1) == manager.level_of(var) + 1);
    }
  }
}

TEST_CASE("groups are sifted") {
  Manager manager(24);
  const Bdd f = distant_pairs(manager, 12);
  SiftOptions options;
  for (Var var = 0; var < 24; var += 2) options.groups.push_back({var, var + 1});
  manager.sift(options);
  CHECK(manager.live_nodes() == 36);
}

TEST_CASE("symmetric variables move as a group") {
  // Either group may stand on top, but a member that leaves its own only makes things worse.
  Manager manager(24);
  const std::vector<Var> all = first_vars(24);
  const Bdd f = at_least(manager, 8, std::span(all).first(16));
  const Bdd select = at_least(manager, 4, std::span(all).last(8));
  const Bdd g = ite(select, f, at_most(manager, 3, std::span(all).first(16)));
  const std::size_t before = manager.live_nodes();
  manager.sift({.max_growth = 10});
  CHECK(manager.live_nodes() < before);
  CHECK(manager.var_at(1) >= 16);
}

TEST_CASE("restoring a saved graph finds the same order as swapping back, in fewer swaps") {
  std::vector<Manager> managers;
  for (const SiftReturn way_back : {SiftReturn::swap, SiftReturn::restore}) {
    std::mt19937 random(6);
    Manager& manager = managers.emplace_back(14);
    manager.set_order(random_order(14, random));
    const std::vector<Bdd> bits = product_bits(manager, 7);
    manager.sift({.way_back = way_back});
    CHECK((bits == product_bits(manager, 7)));
  }
  CHECK((managers[0].order() == managers[1].order()));
  CHECK(managers[0].statistics().restores == 0);
  CHECK(managers[1].statistics().swaps < managers[0].statistics().swaps);
}

TEST_CASE("automatic sifting builds what the first order cannot hold") {
  Manager manager(80, {.node_limit = 50'000, .auto_sift = true});
  mpz_class misses;
  mpz_ui_pow_ui(misses.get_mpz_t(), 3, 40);
  CHECK(count(~distant_pairs(manager, 40)) == misses);
  CHECK(manager.statistics().sifts > 0);
}

TEST_CASE("automatic sifting interrupts a single operation that explodes") {
  Manager manager(48, {.node_limit = 500'000});
  std::vector<Bdd> spread(48);
  Bdd close_pairs = manager.constant(false);
  for (Var pair = 0; pair < 24; ++pair) {
    close_pairs |= manager.variable(2 * pair) & manager.variable(2 * pair + 1);
    spread[2 * pair] = manager.variable(pair);
    spread[2 * pair + 1] = manager.variable(pair + 24);
  }
  CHECK_THROWS_AS(compose(close_pairs, spread), NodeLimit);
  manager.set_auto_sift(true);
  CHECK(compose(close_pairs, spread) == distant_pairs(manager, 24));
}

TEST_CASE("operations are right when sifting strikes at every step") {
  std::mt19937 random(7);
  for (Options kind : all_kinds()) {
    kind.auto_sift = true;
    kind.first_sift = 1;
    for (int round = 0; round < 10; ++round) {
      const Manager manager(kVars, kind);
      const Table a = random_table(random), b = random_table(random);
      CHECK(table_of(from_table(manager, a) ^ from_table(manager, b)) == (a ^ b));
    }
  }
}

TEST_CASE("an order that does not fit is refused whole") {
  Manager manager(24);
  const Bdd f = distant_pairs(manager, 12);
  manager.sift();
  const std::vector<Var> good = manager.order();
  manager.set_node_limit(1000);
  CHECK_THROWS_AS(manager.set_order(first_vars(24)), NodeLimit);
  CHECK((manager.order() == good));
  CHECK(f == distant_pairs(manager, 12));
}

}  // namespace bddstream::sbdd::test
