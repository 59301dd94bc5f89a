#include "bddstream/state_sets.hpp"

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <thread>

#include "bddstream/context.hpp"
#include "bddstream/detail/brief_work.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/function_files.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/top_down.hpp"
#include "tests/sweep/tables.hpp"

namespace bddstream::testing {
namespace {

using sbdd::Var;

/// A manager whose thresholds, node limit and order all follow from a seed.
struct SeededManager {
  SeededManager(unsigned seed, int variables)
      : shrunk(seed), random(seed), vars(variables), manager(variables, options_for(seed)) {}

  static FunctionOptions options_for(unsigned seed) {
    FunctionOptions options{.always_sweep = seed % 7 == 3};
    if (seed % 2 == 1) options.memory.node_limit = 8 + seed;
    options.memory.auto_sift = seed % 5 == 4;
    options.memory.first_sift = 8;
    return options;
  }

  std::vector<Var> shuffled() {
    std::vector<Var> order(vars);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    return order;
  }

  /// Builds the whole decision tree with node(), so equal and redundant nodes are asked for too.
  [[nodiscard]] Function build(const Table& table) const {
    std::vector<Function> layer;
    for (const char value : table) layer.push_back(manager.constant(value == '1'));
    for (Var var = vars; var-- > 0; layer.resize(layer.size() / 2)) {
      for (std::size_t at = 0; at < layer.size(); at += 2) {
        layer[at / 2] = manager.node(var, layer[at], layer[at + 1]);
      }
    }
    return layer[0];
  }

  [[nodiscard]] Table table_of(const Function& f) const {
    return model::table_of(vars, [&](std::uint64_t row) {
      std::vector<bool> values(vars);
      for (int var = 0; var < vars; ++var) values[var] = (row >> (vars - 1 - var) & 1) != 0;
      return evaluate(f, values);
    });
  }

  Table any() { return any_table(vars, random); }

  detail::ShrunkThresholds shrunk;
  std::mt19937 random;
  int vars;
  FunctionManager manager;
};

TEST_CASE("node(): functions that share the log stay right through any use and any order") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 6);
    const Table a = s.any();
    const Table b = s.any();
    const Function f = s.build(a);
    const Function g = s.build(b);
    const Function again = s.build(a);
    const Function below = s.manager.node(0, s.build(fix(a, 1, true)), ~restrict(g, 0, false));
    if (seed % 3 == 0) s.manager.set_order(s.shuffled());
    if (seed % 8 == 1) s.manager.sift();
    CHECK(f.is_false() == (ones_in(a) == 0));
    CHECK(f == again);
    CHECK((f == g) == (a == b));
    CHECK(s.table_of(f ^ g) == combine(0x66, a, b, b));
    CHECK(s.table_of(below) == combine(0x72, variable(6, 1), fix(b, 1, false), fix(a, 1, true)));
    CHECK(s.table_of(s.manager.node(3, f, g)) == combine(0xD8, variable(6, 4), b, a));
  }
}

/// Two equal words, one above the other, as the top level of a diagram that is made from below.
Function equal_halves(const FunctionManager& manager, Var bits) {
  const Function no = manager.constant(false);
  std::vector<Function> layer{~no};
  for (Var var = 2 * bits; var-- > bits;) {
    std::vector<Function> above;
    above.reserve(2 * layer.size());
    for (const Function& f : layer) above.push_back(manager.node(var, f, no));
    for (const Function& f : layer) above.push_back(manager.node(var, no, f));
    layer = std::move(above);
  }
  for (Var var = bits; var-- > 0; layer.resize(layer.size() / 2)) {
    for (std::size_t at = 0; at < layer.size(); at += 2) {
      layer[at / 2] = manager.node(var, layer[at], layer[at + 1]);
    }
  }
  return layer[0];
}

TEST_CASE("node(): a diagram larger than the budget takes one sweep at most") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(1 << 20);
  const FunctionManager manager(30);
  const Function f = equal_halves(manager, 15);
  CHECK(!f.is_in_memory());
  CHECK(count(f) == 1 << 15);
  CHECK(node_count(f) == 3 * (1 << 15) - 4);
  CHECK(manager.statistics().sweeps <= 1);
}

TEST_CASE("Function: handles are small, are charged to the budget, and outlive their manager") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(64 << 20);
  std::vector<Function> held{FunctionManager(2).variable(1)};
  const std::size_t before = budget::used();
  while (held.size() < 100'000) held.push_back(held.front() & held.back());
  CHECK(budget::used() - before > 15 * held.size());
  CHECK(budget::used() - before < 20 * held.size());
  CHECK(count(held.back()) == 2);
  held.clear();
  CHECK(budget::used() == 0);
}

TEST_CASE("quantifiers: many variables give the same by walks, by sweeps, and by both in turn") {
  for (unsigned seed = 1; seed < 50; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 8);
    const Table a = combine(0x80, s.any(), s.any(), s.any());
    const Table b = s.any();
    const std::vector<Level> levels = some_levels(8, s.random);
    std::vector<Var> vars(levels.begin(), levels.end());
    for (Var& var : vars) --var;
    const Function f = s.build(a) & s.manager.constant(true);
    CHECK(s.table_of(and_exists(f, s.build(b), vars)) == quantify(combine(0x88, a, b, b), levels));
    CHECK(s.table_of(exists(f, VariableSet(vars))) == quantify(a, levels));
  }
}

TEST_CASE("image and preimage agree with following every edge of the graph") {
  // A row of a table is x0 x1 x2 y0 y1 y2, and y2 is the copy of x0.
  const StateVariables vars{{0, 5}, {1, 4}, {2, 3}};
  const auto row = [](unsigned from, unsigned to) {
    return from << 3 | (to & 1) << 2 | (to & 2) | to >> 2;
  };
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 6);
    const Table edges = combine(0x88, s.any(), s.any(), s.any());
    const unsigned states = s.random() % 256;
    const auto set_of = [](unsigned bits) {
      return model::table_of(6, [&](std::uint64_t at) { return (bits >> (at >> 3) & 1) != 0; });
    };
    unsigned after = 0;
    unsigned before = 0;
    for (unsigned pair = 0; pair < 64; ++pair) {
      if (edges[row(pair / 8, pair % 8)] == '0') continue;
      after |= (states >> pair / 8 & 1) << pair % 8;
      before |= (states >> pair % 8 & 1) << pair / 8;
    }
    const Function relation = s.build(edges);
    const Function set = s.build(set_of(states));
    for (int round = 0; round < 2; ++round, s.manager.set_order(s.shuffled())) {
      CHECK(s.table_of(image(set, relation, vars)) == set_of(after));
      CHECK(s.table_of(preimage(set, relation, vars)) == set_of(before));
      CHECK(count(set, vars.current()) == std::popcount(states));
      const Function one = pick_cube(set, vars.current());
      CHECK(count(one & set, vars.current()) == (states != 0 ? 1 : 0));
      CHECK((one - set).is_false());
    }
  }
}

TEST_CASE("sets of variables and renamings refuse what has no meaning") {
  const FunctionManager manager(3);
  const Function f = manager.variable(0) | manager.variable(2);
  CHECK((VariableSet{2, 0, 2} & VariableSet{1, 2}) == VariableSet{2});
  CHECK(pick(f, {1, 2}) == std::vector<sbdd::Literal>{{1, false}, {2, true}});
  CHECK_THROWS_AS(count(f, {0, 1}), Error);
  CHECK_THROWS_AS(count(f, {0, 2, 3}), Error);
  CHECK_THROWS_AS((Renaming{{0, 1}, {0, 2}}), Error);
  CHECK_THROWS_AS((Renaming{{0, 7}}(f)), Error);
  CHECK_THROWS_AS((StateVariables{{0, 1}, {1, 2}}), Error);
}

TEST_CASE("simplify agrees on the care set, never grows, and drops what that forces") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 6);
    const Table a = s.any();
    const Table b = combine(0x88, s.any(), variable(6, 3), a);
    const Function f = s.build(a);
    const Function simple = simplify(f, s.build(b));
    CHECK(combine(0x88, s.table_of(simple), b, b) == combine(0x88, a, b, b));
    CHECK(node_count(simple) <= node_count(f));
    CHECK(simplify(s.manager.variable(2), s.build(b)).is_true() == (ones_in(b) != 0));
  }
}

TEST_CASE("build_top_down agrees with running the machine on every assignment") {
  using State = std::array<std::uint16_t, 5>;
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 8);
    std::vector<Var> vars = s.shuffled();
    vars.resize(1 + seed % 8);
    if (seed % 3 == 0) std::ranges::sort(vars);
    const std::thread::id caller = std::this_thread::get_id();
    const bool is_thread_safe = seed % 2 == 0;
    const auto step = [&](State& state, std::size_t index, bool value) {
      if (!is_thread_safe && std::this_thread::get_id() != caller) throw Error("another thread");
      std::uint16_t& cell = state[4 - index % 2];
      cell = (cell * 5 + seed + (value ? 1 + index : 0)) % 7;
      if (index + 1 < vars.size() && state[3] + state[4] != 9) return Verdict::go_on;
      return cell % 2 == 0 ? Verdict::accept : Verdict::reject;
    };
    const Table expected = model::table_of(8, [&](std::uint64_t row) {
      State state{};
      Verdict verdict = Verdict::go_on;
      for (std::size_t at = 0; verdict == Verdict::go_on; ++at) {
        verdict = step(state, at, (row >> (7 - vars[at]) & 1) != 0);
      }
      return verdict == Verdict::accept;
    });
    CHECK(s.table_of(build_top_down(s.manager, vars, State{}, step, {is_thread_safe})) == expected);
  }
}

TEST_CASE("build_top_down takes levels wider than the budget, and refuses a bad machine") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(1 << 20);
  const FunctionManager manager(32);
  const auto halves = [](std::uint64_t& word, std::size_t index, bool value) {
    word ^= std::uint64_t{value} << index % 16;
    if (index >= 16 && (word >> index % 16 & 1) != 0) return Verdict::reject;
    return index == 31 ? Verdict::accept : Verdict::go_on;
  };
  CHECK(count(build_top_down(manager, manager.order(), std::uint64_t{0}, halves)) == 1 << 16);

  const auto build = [&](const std::vector<Var>& vars, std::size_t bytes) {
    return build_top_down(manager, vars, std::vector<std::byte>(bytes),
                          [](std::span<std::byte>, std::size_t index, bool value) {
                            return index == 1 ? static_cast<Verdict>(value) : Verdict::go_on;
                          });
  };
  CHECK(build({3, 1}, 0) == manager.variable(1));
  CHECK(build({3, 1}, 1024) == manager.variable(1));
  CHECK_THROWS_AS(build({3, 1}, 1025), Error);
  CHECK_THROWS_AS(build({3}, 8), Error);
  CHECK_THROWS_AS(build({3, 3}, 8), Error);
  CHECK_THROWS_AS(build({}, 8), Error);
}

TEST_CASE("save and load keep each variable's identity across orders, and draw shows each node") {
  const std::string path = std::filesystem::temp_directory_path() /
                           ("saved-" + std::to_string(std::random_device()()) + ".bdd");
  const std::vector<std::string> names{"a", "b c", "\"", "d", "e"};
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    SeededManager s(seed, 5);
    const Table a = s.any();
    const Function f = s.build(a);
    if (seed % 4 != 0) s.manager.set_order(s.shuffled());
    save(f, path);
    FunctionManager fresh;
    CHECK(s.table_of(load(fresh, path)) == a);
    save(f, path, names);
    s.manager.set_order(s.shuffled());
    CHECK(load(s.manager, path, std::vector(names.rbegin(), names.rend())) ==
          rename(f, std::vector<Var>{4, 3, 2, 1, 0}));
    CHECK_THROWS_AS(load(fresh, path, std::vector<std::string>{"a", "b", "c", "d", "e"}), Error);
    draw(f, path, names);
    std::ifstream drawing(path);
    std::uint64_t dashed = 0;
    for (std::string line; std::getline(drawing, line);) {
      dashed += line.find("[style=dashed]") != std::string::npos ? 1 : 0;
    }
    CHECK(dashed == node_count(f));
  }
  std::filesystem::remove(path);
}

TEST_CASE("try_briefly does small work, and leaves large work undone") {
  const FunctionManager manager(32);
  const Function large = equal_halves(manager, 14);
  Function f;
  CHECK(detail::try_briefly(manager, [&] { f = manager.variable(0) & manager.variable(1); }));
  CHECK(!detail::try_briefly(manager, [&] { f = large ^ manager.variable(31); }));
  CHECK(count(f) == 1U << 30);
  CHECK(count(large ^ manager.variable(31)) == 1U << 31);
}

}  // namespace
}  // namespace bddstream::testing
