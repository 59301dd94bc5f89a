// Every operation against its definition, on random families. The seed also shrinks the thresholds,
// so that operands lie in the table, on levels or in both, and the table is collected and paged.

#include "bddstream/family.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>
#include <set>
#include <string>

#include "bddstream/context.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"

namespace bddstream {
namespace {

using Mask = unsigned;
using Masks = std::set<Mask>;

Mask mask_of(const ItemSet& set) {
  Mask mask = 0;
  for (const sbdd::Var var : set) mask |= 1U << var;
  return mask;
}

ItemSet set_of(Mask mask) {
  ItemSet set;
  for (; mask != 0; mask &= mask - 1) set.push_back(std::countr_zero(mask));
  return set;
}

std::vector<Mask> listed(const SetSequence& next) {
  std::vector<Mask> masks;
  while (const auto set = next()) masks.push_back(mask_of(*set));
  return masks;
}

bool is_within(Mask a, Mask b) {
  return (a & ~b) == 0;
}

struct Trial {
  explicit Trial(unsigned seed)
      : shrunk(seed % 8 == 0   ? 0
               : seed % 8 == 1 ? 1
                               : seed),
        random(seed),
        items(seed % 7 + 1) {}

  Masks draw() {
    Masks masks;
    const unsigned most = random() % 3 == 0 ? 4 : 1U << items;
    for (unsigned left = random() % most; left > 0; --left) masks.insert(random() % (1U << items));
    return masks;
  }

  [[nodiscard]] Family family_of(const Masks& masks) const {
    std::vector<ItemSet> sets;
    for (const Mask mask : masks) sets.push_back(set_of(mask));
    return {manager, sets};
  }

  /// A family that comes from a sweep may be on levels alone.
  Family placed(const Masks& masks) {
    const Family made = family_of(masks);
    return random() % 4 == 0 ? made : Family(to_function(made));
  }

  template <class Holds>
  void expect(const Family& result, Holds holds) const {
    Masks wanted;
    for (Mask mask = 0; mask < 1U << items; ++mask) {
      if (holds(mask)) wanted.insert(mask);
      REQUIRE(result.contains(set_of(mask)) == wanted.contains(mask));
    }
    REQUIRE(count(result) == wanted.size());
    REQUIRE(node_count(result) == node_count(family_of(wanted)));
    REQUIRE(result == family_of(wanted));
  }

  detail::ShrunkThresholds shrunk;
  std::mt19937 random;
  unsigned items;
  FunctionManager manager{items, {.threads = 1}};
  Masks a = draw();
  Masks b = draw();

  // Each use gets a new one, since an operation may move its operands.
  Family f() { return placed(a); }
  Family g() { return placed(b); }
};

template <class Check>
void for_each_trial(Check check) {
  for (unsigned seed = 0; seed < 84; ++seed) {
    CAPTURE(seed);
    Trial trial(seed);
    check(trial);
  }
}

template <class Combine>
auto is_made_by(const Masks& a, const Masks& b, Combine combine) {
  Masks made;
  for (const Mask x : a) {
    for (const Mask y : b) made.insert(combine(x, y));
  }
  return [made](Mask s) { return made.contains(s); };
}

TEST_CASE("the set operations of families") {
  int on_levels = 0;
  for_each_trial([&](Trial& t) {
    on_levels += t.f().is_in_memory() ? 0 : 1;
    t.expect(t.f() | t.g(), [&](Mask s) { return t.a.contains(s) || t.b.contains(s); });
    t.expect(t.f() & t.g(), [&](Mask s) { return t.a.contains(s) && t.b.contains(s); });
    t.expect(t.f() - t.g(), [&](Mask s) { return t.a.contains(s) && !t.b.contains(s); });
    t.expect(t.f() ^ t.g(), [&](Mask s) { return t.a.contains(s) != t.b.contains(s); });
    t.expect(~t.f(), [&](Mask s) { return !t.a.contains(s); });
    t.expect(complement_each(t.f()), [&](Mask s) { return t.a.contains(~s % (1U << t.items)); });
    CHECK((t.f() == t.g()) == (t.a == t.b));
    CHECK(t.f().has_sets() == !t.a.empty());
  });
  CHECK(on_levels >= 5);
}

TEST_CASE("a family's sets are changed in one variable") {
  for_each_trial([](Trial& t) {
    const sbdd::Var var = t.random() % t.items;
    const Mask bit = 1U << var;
    t.expect(including(t.f(), var), [&](Mask s) { return t.a.contains(s) && (s & bit) != 0; });
    t.expect(excluding(t.f(), var), [&](Mask s) { return t.a.contains(s) && (s & bit) == 0; });
    t.expect(add_to_each(t.f(), var), is_made_by(t.a, {bit}, std::bit_or()));
    t.expect(remove_from_each(t.f(), var), is_made_by(t.a, {~bit}, std::bit_and()));
    t.expect(flip_in_each(t.f(), var), is_made_by(t.a, {bit}, std::bit_xor()));
  });
}

TEST_CASE("join, meet, quotient and remainder") {
  for_each_trial([](Trial& t) {
    t.expect(join(t.f(), t.g()), is_made_by(t.a, t.b, std::bit_or()));
    t.expect(meet(t.f(), t.g()), is_made_by(t.a, t.b, std::bit_and()));
    while (t.b.size() > 2) t.b.erase(std::prev(t.b.end()));
    if (t.b.empty()) return;
    const auto divides = [&](Mask s) {
      return std::ranges::all_of(t.b, [&](Mask y) { return (s & y) == 0 && t.a.contains(s | y); });
    };
    t.expect(quotient(t.f(), t.g()), divides);
    t.expect(remainder(t.f(), t.g()), [&](Mask s) {
      return t.a.contains(s) &&
             std::ranges::none_of(t.b, [&](Mask y) { return is_within(y, s) && divides(s ^ y); });
    });
  });
}

TEST_CASE("subsets, supersets, and minimal, maximal and hitting sets") {
  for_each_trial([](Trial& t) {
    const auto below = [](const Masks& masks, Mask s) {
      return std::ranges::count_if(masks, [&](Mask x) { return is_within(x, s); });
    };
    const auto above = [](const Masks& masks, Mask s) {
      return std::ranges::count_if(masks, [&](Mask x) { return is_within(s, x); });
    };
    const auto in = [&](Mask s) { return t.a.contains(s); };
    t.expect(supersets(t.f(), t.g()), [&](Mask s) { return in(s) && below(t.b, s) > 0; });
    t.expect(non_supersets(t.f(), t.g()), [&](Mask s) { return in(s) && below(t.b, s) == 0; });
    t.expect(subsets(t.f(), t.g()), [&](Mask s) { return in(s) && above(t.b, s) > 0; });
    t.expect(non_subsets(t.f(), t.g()), [&](Mask s) { return in(s) && above(t.b, s) == 0; });
    t.expect(minimal(t.f()), [&](Mask s) { return in(s) && below(t.a, s) == 1; });
    t.expect(maximal(t.f()), [&](Mask s) { return in(s) && above(t.a, s) == 1; });
    t.expect(hitting_sets(t.f()), [&](Mask s) { return below(t.a, ~s) == 0; });
  });
}

TEST_CASE("filters and iteration by size and by cost") {
  for_each_trial([](Trial& t) {
    const int least = static_cast<int>(t.random() % 4);
    const int most = least + static_cast<int>(t.random() % 3);
    t.expect(with_size(t.f(), least, most), [&](Mask s) {
      return t.a.contains(s) && std::popcount(s) >= least && std::popcount(s) <= most;
    });
    const double unit = t.random() % 2 == 0 ? 1 : 0.25;
    const auto draw = [&] { return unit * (static_cast<double>(t.random() % 15) - 5); };
    std::vector<double> costs(t.items);
    std::ranges::generate(costs, draw);
    const auto cost = [&](Mask s) {
      double sum = 0;
      for (const sbdd::Var var : set_of(s)) sum += costs[var];
      return sum;
    };
    const double bound = draw();
    t.expect(cost_at_most(t.f(), costs, bound),
             [&](Mask s) { return t.a.contains(s) && cost(s) <= bound; });
    t.expect(cost_at_least(t.f(), costs, bound),
             [&](Mask s) { return t.a.contains(s) && cost(s) >= bound; });
    std::vector<Mask> all = listed(cheapest_sets(t.f(), costs));
    CHECK(std::ranges::is_sorted(all, {}, cost));
    CHECK(std::ranges::is_permutation(all, t.a));
    all.resize(std::min<std::size_t>(all.size(), 3));
    CHECK(listed(cheapest_sets(t.f(), costs, 3)) == all);
  });
}

TEST_CASE("a family's measures and members") {
  for_each_trial([](Trial& t) {
    std::vector<double> chances(t.items);
    std::ranges::generate(chances, [&] { return static_cast<double>(t.random() % 6) / 5; });
    std::vector<mpz_class> by_size;
    double total = 0;
    for (const Mask s : t.a) {
      by_size.resize(std::max<std::size_t>(by_size.size(), std::popcount(s) + 1));
      ++by_size[std::popcount(s)];
      double chance = 1;
      for (unsigned v = 0; v < t.items; ++v)
        chance *= (s >> v & 1) != 0 ? chances[v] : 1 - chances[v];
      total += chance;
    }
    CHECK(count_by_size(t.f()) == by_size);
    CHECK(probability(t.f(), chances).to_double() == doctest::Approx(total).epsilon(1e-12));
    const std::vector<Mask> all = listed(all_sets(t.f()));
    CHECK(std::ranges::is_permutation(all, t.a));
    const SetIndex index(t.f());
    REQUIRE(index.size() == all.size());
    for (std::size_t rank = 0; rank < all.size(); ++rank)
      CHECK(mask_of(index.at(rank)) == all[rank]);
  });
}

TEST_CASE("a family is converted under any order of the manager") {
  for_each_trial([](Trial& t) {
    const Family f = t.f();
    std::vector<sbdd::Var> order = t.manager.order();
    std::ranges::shuffle(order, t.random);
    t.manager.set_order(order);
    const Function function = to_function(f);
    for (Mask s = 0; s < 1U << t.items; ++s) {
      std::vector<bool> values(t.items);
      for (const sbdd::Var var : set_of(s)) values[var] = true;
      REQUIRE(evaluate(function, values) == t.a.contains(s));
    }
    CHECK(Family(function) == f);
    CHECK(Family(minimal(function)) == minimal(f));
  });
}

Family family_in(const FunctionManager& manager, const std::string& text) {
  return read_graphillion(manager, Input::from_string(text));
}

TEST_CASE("Graphillion's format") {
  for_each_trial([](Trial& t) {
    std::string text;
    Output output = Output::to_function([&](std::string_view bytes) { text += bytes; }, "text");
    write_graphillion(t.f(), output);
    output.commit();
    t.expect(family_in(t.manager, text), [&](Mask s) { return t.a.contains(s); });
  });
  const FunctionManager manager(3);
  CHECK(family_in(manager, "8 3 B T\r\n\r\n2 2 8 B\r\n4\t1  T 2\r\n.") ==
        Family(manager, {{}, {0, 2}}));
  for (const char* bad : {"", ".\n", "1 1 B T\n", "1 4 B T\n.\n", "1 1 B 2\n.\n", "1 1 B\n.\n",
                          "1 2 B T\n2 2 B 1\n.\n", "1 2 B T\n1 1 B 1\n.\n", "T\n.\nT\n.\n"}) {
    CAPTURE(bad);
    CHECK_THROWS_AS(family_in(manager, bad), Error);
  }
}

TEST_CASE("families of many variables") {
  const FunctionManager manager(3000);
  const Family all = Family::power_set(manager);
  CHECK(count(all) == mpz_class(1) << 3000);
  CHECK(count_by_size(with_size(all, 2999, 3000)).at(2999) == 3000);
  CHECK(count(with_size(all, 2, 2)) == 3000 * 2999 / 2);
  CHECK(count(minimal(all - Family(manager, {ItemSet()}))) == 3000);
  const std::vector<double> halves(3000, 0.5);
  CHECK(probability(including(all, 7), halves).to_double() == doctest::Approx(0.5));
}

TEST_CASE("counts by size that pass the range of a double") {
  const std::vector<mpz_class> counts = count_by_size(Family::power_set(FunctionManager(1030)));
  REQUIRE(counts.size() == 1031);
  mpz_class middle;
  mpz_bin_uiui(middle.get_mpz_t(), 1030, 515);
  CHECK(counts[515] == middle);
}

TEST_CASE("families that crowd the budget move out of the table") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(32 << 20);
  const FunctionManager manager(31);
  std::mt19937 random(1);
  Masks masks;
  std::vector<Family> held;
  while (held.size() < 12) {
    std::vector<ItemSet> sets;
    while (sets.size() < 1000) sets.push_back(set_of(*masks.insert(random() >> 1).first));
    REQUIRE(held.emplace_back(manager, sets).is_in_memory());
  }
  budget::set_limit(budget::used() + (1 << 20));
  Family all = complement_each(complement_each(held.front()));
  for (const Family& part : held) all = all | part;
  CHECK(count(all) == masks.size());
  for (const Family& part : held) CHECK((all & part) == part);
}

TEST_CASE("samples are uniform") {
  const FunctionManager manager(4);
  const SetIndex index(Family(manager, {{0}, {1, 2}, {1, 3}, {1, 2, 3}, {}}));
  gmp_randclass random(gmp_randinit_default);
  std::multiset<Mask> drawn;
  for (int i = 0; i < 5000; ++i) drawn.insert(mask_of(index.sample(random)));
  for (const Mask s : {1, 6, 10, 14, 0}) CHECK((drawn.count(s) > 880 && drawn.count(s) < 1120));
}

TEST_CASE("a family refuses what has no meaning") {
  const FunctionManager manager(2);
  const Family f(manager, {{0, 1}});
  CHECK_THROWS_AS(Family(manager, {{2}}), Error);
  CHECK_THROWS_AS(f | Family(), Error);
  CHECK_THROWS_AS(f | Family::power_set(FunctionManager(2)), Error);
  CHECK_THROWS_AS(quotient(f, f - f), Error);
  CHECK_THROWS_AS(cost_at_most(f, std::vector{1.0}, 1), Error);
  CHECK_THROWS_AS(probability(f, std::vector{0.5, 1.5}), Error);
}

}  // namespace
}  // namespace bddstream
