#include <doctest/doctest.h>

#include <set>
#include <unordered_set>

#include "bddstream/error.hpp"
#include "bddstream/sbdd/filter.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {
namespace {

struct Case {
  Manager manager;
  std::mt19937& random;
  Table a = random_table(random);
  Table b = random_table(random);
  Table c = random_table(random);
  Bdd f = from_table(manager, a);
  Bdd g = from_table(manager, b);
  Bdd h = from_table(manager, c);

  /// Right, and also the one handle that this function has.
  [[nodiscard]] bool is(const Bdd& result, const Table& expected) const {
    return table_of(result) == expected && result == from_table(manager, expected);
  }
};

/// Runs `check` on random functions in every kind of manager, with orders and collections mixed in.
void for_random_cases(void (*check)(const Case&)) {
  std::mt19937 random(1);
  for (const Options& kind : all_kinds()) {
    INFO(name_of(kind));
    Manager manager(kVars, kind);
    for (int round = 0; round < 60; ++round) {
      const Case sample{manager, random};
      if (round % 10 == 9) manager.set_order(random_order(kVars, random));
      if (round % 7 == 0) manager.release_memory();
      check(sample);
    }
    CHECK(manager.live_nodes() == 0);
  }
}

/// The classes of non-constant subfunctions under what the edges can express.
std::size_t nodes_by_definition(const Table& table, Edges edges) {
  std::set<std::string> classes;
  std::vector<Table> layer{table};
  for (Var var = 0; var < kVars; ++var) {
    std::vector<Table> next;
    for (const Table& f : layer) {
      const Table low = next.emplace_back(restricted(f, var, false));
      const Table high = next.emplace_back(restricted(f, var, true));
      if (low == high) continue;
      const Table flipped = (variable_table(var) & low) | (~variable_table(var) & high);
      std::set<std::string> forms{f.to_string()};
      if (edges >= Edges::negate) forms.insert((~f).to_string());
      if (edges >= Edges::invert) forms.insert({flipped.to_string(), (~flipped).to_string()});
      classes.insert(*forms.begin());
    }
    layer = next;
  }
  return classes.size();
}

}  // namespace

TEST_CASE("the Boolean operators agree with truth tables") {
  for_random_cases([](const Case& s) {
    CHECK(s.is(~s.f, ~s.a));
    CHECK(s.is(s.f & s.g, s.a & s.b));
    CHECK(s.is(s.f | s.g, s.a | s.b));
    CHECK(s.is(s.f ^ s.g, s.a ^ s.b));
    CHECK(s.is(s.f - s.g, s.a & ~s.b));
    CHECK(s.is(ite(s.f, s.g, s.h), (s.a & s.b) | (~s.a & s.c)));
  });
}

TEST_CASE("simplify keeps a function where it is cared for") {
  std::mt19937 random(7);
  for (const Options& kind : all_kinds()) {
    INFO(name_of(kind));
    const Manager manager(kVars, kind);
    for (int round = 0; round < 50; ++round) {
      const Table table = random_table(random);
      const Table care = random_table(random);
      const Bdd simple = simplify(from_table(manager, table), from_table(manager, care));
      CHECK((table_of(simple) & care) == (table & care));
    }
    const Bdd care = manager.variable(0) ^ manager.variable(5);
    CHECK(simplify(care & manager.variable(2), care) == manager.variable(2));
  }
}

TEST_CASE("ite is right when operands are constant, equal or complementary") {
  std::mt19937 random(2);
  for (const Options& kind : all_kinds()) {
    const Case s{Manager(kVars, kind), random};
    const std::vector<Table> tables{Table(), ~Table(), s.a, ~s.a, s.b, ~s.b};
    for (std::size_t pick = 0; pick < 6 * 6 * 6; ++pick) {
      const Table &a = tables[pick % 6], &b = tables[pick / 6 % 6], &c = tables[pick / 36];
      CHECK(s.is(ite(from_table(s.manager, a), from_table(s.manager, b), from_table(s.manager, c)),
                 (a & b) | (~a & c)));
    }
  }
}

TEST_CASE("restriction and quantification agree with truth tables") {
  for_random_cases([](const Case& s) {
    std::vector<Var> vars = random_order(kVars, s.random);
    vars.resize(s.random() % 4);
    std::vector<Literal> literals;
    Table fixed = s.a, some = s.a, all = s.a, both = s.a & s.b;
    for (const Var var : vars) {
      literals.push_back({var, s.random() % 2 == 0});
      fixed = restricted(fixed, var, literals.back().value);
      some = restricted(some, var, false) | restricted(some, var, true);
      all = restricted(all, var, false) & restricted(all, var, true);
      both = restricted(both, var, false) | restricted(both, var, true);
    }
    CHECK(s.is(restrict(s.f, literals), fixed));
    CHECK(s.is(exists(s.f, vars), some));
    CHECK(s.is(forall(s.f, vars), all));
    CHECK(s.is(and_exists(s.f, s.g, vars), both));
  });
}

TEST_CASE("composition replaces variables all at once") {
  for_random_cases([](const Case& s) {
    const std::vector<Var> vars = random_order(kVars, s.random);
    const Var x = vars[0], y = vars[1];
    const auto choose = [](const Table& by, const Table& f, Var var) {
      return (by & restricted(f, var, true)) | (~by & restricted(f, var, false));
    };
    CHECK(s.is(compose(s.f, x, s.g), choose(s.b, s.a, x)));
    std::vector<Bdd> functions(std::max(x, y) + 1);
    functions[x] = s.g;
    CHECK(s.is(compose(s.f, functions), choose(s.b, s.a, x)));
    functions[y] = s.h;
    CHECK(s.is(compose(s.f, functions), (s.b & choose(s.c, restricted(s.a, x, true), y)) |
                                            (~s.b & choose(s.c, restricted(s.a, x, false), y))));
  });
}

TEST_CASE("support, count, satisfy and the walk agree with truth tables") {
  for_random_cases([](const Case& s) {
    std::vector<Var> expected;
    for (const Var var : s.manager.order()) {
      if (restricted(s.a, var, false) != s.a) expected.push_back(var);
    }
    CHECK((support(s.f) == expected));
    CHECK(count(s.f).get_ui() == s.a.count());
    const auto path = satisfy(s.f);
    CHECK(path.has_value() == s.a.any());
    if (path) CHECK((s.manager.cube(*path) - s.f).is_false());
    if (expected.empty()) return;
    CHECK(s.f.var() == expected[0]);
    CHECK(s.is(s.f.low(), restricted(s.a, expected[0], false)));
    CHECK(s.is(s.f.high(), restricted(s.a, expected[0], true)));
  });
}

TEST_CASE("counts are exact on both sides of what a machine word holds") {
  for (const Options& kind : all_kinds()) {
    for (const Var n : {63, 64, 65, 126, 127, 128, 300}) {
      Manager manager(n, kind);
      const Bdd few = at_most(manager, 2, first_vars(n));
      manager.release_memory();
      CHECK(count(few) == 1 + n + n * (n - 1) / 2);
      CHECK(count(~few) + count(few) == mpz_class(1) << n);
    }
  }
}

TEST_CASE("each kind of edge shares exactly the nodes that it can") {
  std::mt19937 random(3);
  for (const Edges edges : {Edges::none, Edges::negate, Edges::invert}) {
    Manager manager(kVars, {.edges = edges});
    for (int round = 0; round < 30; ++round) {
      const Table table = random_table(random);
      const Bdd f = from_table(manager, table);
      CHECK(node_count(f) == nodes_by_definition(table, edges));
      CHECK(manager.live_nodes() == node_count(f));
    }
  }
  const Manager shifting(100, {.edges = Edges::shift});
  std::vector<Bdd> neighbours;
  for (Var v = 0; v < 99; ++v)
    neighbours.push_back(shifting.variable(v) & shifting.variable(v + 1));
  CHECK(node_count(neighbours) == 2);
  const Manager tabled(6, {.truth_table_leaves = true});
  CHECK(node_count(exactly(tabled, 3, first_vars(6))) == 3);
}

TEST_CASE("a filter admits the weights of its band, in few nodes") {
  std::mt19937 random(4);
  Manager manager(kVars);
  manager.set_order(random_order(kVars, random));
  const std::vector<Var> vars{5, 0, 3, 6, 3, 1};
  for (std::size_t band = 0; band < 64; ++band) {
    const std::size_t least = band % 8, most = band / 8;
    Table expected;
    for (std::size_t row = 0; row < kRows; ++row) {
      std::size_t ones = 0;
      for (const Var var : vars) ones += row >> var & 1;
      expected[row] = least <= ones && ones <= most;
    }
    CHECK(table_of(between(manager, least, most, vars)) == expected);
  }
  const Manager wide(1000);
  CHECK(count(at_most(wide, 2, first_vars(1000))) == 1 + 1000 + 499'500);
  CHECK(count(at_least(wide, 999, first_vars(1000))) == 1001);
  CHECK(count(exactly(wide, 3, first_vars(1000))) == 166'167'000);
  CHECK(wide.statistics().peak_nodes <= 1000 * (3 + 2 + 4));
}

TEST_CASE("a Bdd outlives its Manager, and hashes the same in a new order") {
  Bdd f;
  CHECK((f.empty() && !f.is_constant()));
  f = distant_pairs(Manager(6), 3);
  const std::unordered_set<Bdd> known{f};
  f.manager().sift();
  CHECK(known.contains(distant_pairs(f.manager(), 3)));
  CHECK(count(f) == 37);
  CHECK(f.manager().add_variable() == 6);
  CHECK(count(f) == 74);
}

TEST_CASE("misuse throws") {
  Manager manager(2);
  const Bdd x = manager.variable(0);
  CHECK_THROWS_AS(x & Bdd(), Error);
  CHECK_THROWS_AS(x & Manager(2).variable(0), Error);
  CHECK_THROWS_AS((void)manager.variable(2), Error);
  CHECK_THROWS_AS((void)manager.var_at(0), Error);
  CHECK_THROWS_AS((void)manager.constant(true).var(), Error);
  CHECK_THROWS_AS(manager.set_order(std::vector<Var>{1, 1}), Error);
  CHECK_THROWS_AS(manager.set_order(std::vector<Var>{1, 0, 2}), Error);
  CHECK_THROWS_AS(restrict(x, std::vector<Literal>{{1, true}, {1, false}}), Error);
  CHECK_THROWS_AS(evaluate(x, {}), Error);
  CHECK_THROWS_AS(Manager(kMaxLevel + 1), Error);
  CHECK_THROWS_AS(Manager(5, {.truth_table_leaves = true}).add_variable(), Error);
}

}  // namespace bddstream::sbdd::test
