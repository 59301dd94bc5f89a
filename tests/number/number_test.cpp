// Operations on Numbers, against tables of values.

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/error.hpp"
#include "tests/number/tables.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::model {
namespace {

/// Two random functions of up to seven variables. Most seeds shrink the thresholds.
struct Case {
  explicit Case(unsigned seed, unsigned bits = 50)
      : shrunk(seed % 3 == 0 ? 0 : seed),
        random(seed),
        vars(1 + seed % 7),
        manager(vars),
        a(random_values(vars, random, bits)),
        b(random_values(vars, random, bits)),
        f(number_of(a, manager)),
        g(number_of(b, manager)) {}

  template <class Operation>
  [[nodiscard]] Values pointwise(Operation operation) const {
    Values values;
    for (std::size_t row = 0; row < a.size(); ++row) values.emplace_back(operation(a[row], b[row]));
    return values;
  }

  [[nodiscard]] std::size_t bit_of(sbdd::Var var) const { return a.size() / 2 >> var; }

  /// The result is right, and reduced: it is as small as the table read from a stream.
  void check(const Number& result, const Values& expected) {
    REQUIRE(values_of(result) == expected);
    CHECK(result.least() == std::ranges::min(expected));
    CHECK(result.greatest() == std::ranges::max(expected));
    CHECK(result == number_of(expected, manager));
  }

  detail::ShrunkThresholds shrunk;
  std::mt19937 random;
  int vars;
  FunctionManager manager;
  Values a;
  Values b;
  Number f;
  Number g;
};

template <class Check>
void for_cases(Check check, unsigned bits = 50) {
  for (unsigned seed = 0; seed < rounds(28U); ++seed) {
    CAPTURE(seed);
    Case test(seed, bits);
    check(test);
  }
}

using Value = const mpq_class&;

TEST_CASE("number: arithmetic") {
  for_cases([](Case& c) {
    c.check(c.f + c.g, c.pointwise([](Value x, Value y) -> mpq_class { return x + y; }));
    c.check(c.f - c.g, c.pointwise([](Value x, Value y) -> mpq_class { return x - y; }));
    c.check(c.f * c.g, c.pointwise([](Value x, Value y) -> mpq_class { return x * y; }));
    c.check(min(c.f, c.g), c.pointwise([](Value x, Value y) { return std::min(x, y); }));
    c.check(max(c.f, c.g), c.pointwise([](Value x, Value y) { return std::max(x, y); }));
    c.check(abs(c.f), c.pointwise([](Value x, Value) -> mpq_class { return x < 0 ? -x : x; }));
    c.check(c.f * mpq_class(-5, 2) + mpq_class(1, 4),
            c.pointwise([](Value x, Value) -> mpq_class { return (1 - 10 * x) / 4; }));
    CHECK((c.f == c.g) == (c.a == c.b));
  });
}

TEST_CASE("number: comparisons and choices") {
  for_cases(
      [](Case& c) {
        const mpq_class bound = c.a[c.random() % c.a.size()] + mpq_class(c.random() % 2) / 7;
        const auto check = [&](Relation relation, auto holds) {
          CHECK(values_of(compare(c.f, relation, c.g)) == c.pointwise(holds));
          const auto by_bound = c.pointwise([&](Value x, Value) { return holds(x, bound); });
          CHECK(values_of(compare(c.f, relation, bound)) == by_bound);
          CHECK(values_of(compare(Number(c.manager, bound), relation, c.f)) ==
                c.pointwise([&](Value x, Value) { return holds(bound, x); }));
        };
        check(Relation::less, std::less());
        check(Relation::at_most, std::less_equal());
        check(Relation::equal, std::equal_to());
        check(Relation::unequal, std::not_equal_to());
        check(Relation::at_least, std::greater_equal());
        check(Relation::greater, std::greater());
        c.check(ite(compare(c.f, Relation::less, bound), c.f, c.g),
                c.pointwise([&](Value x, Value y) { return x < bound ? x : y; }));
      },
      110);
}

TEST_CASE("number: taking variables out") {
  for_cases([](Case& c) {
    std::vector<sbdd::Var> vars;
    std::vector<sbdd::Literal> fixed;
    Values sums = c.a, least = c.a, greatest = c.a, restricted = c.a;
    for (sbdd::Var var = 0; var < c.manager.variables(); ++var) {
      if (c.random() % 2 == 0) continue;
      vars.push_back(var);
      fixed.push_back({var, c.random() % 2 == 0});
      for (std::size_t low = 0; low < c.a.size(); ++low) {
        const std::size_t high = low | c.bit_of(var);
        if (high == low) continue;
        sums[low] = sums[high] = sums[low] + sums[high];
        least[low] = least[high] = std::min(least[low], least[high]);
        greatest[low] = greatest[high] = std::max(greatest[low], greatest[high]);
        restricted[low] = restricted[high] = restricted[fixed.back().value ? high : low];
      }
    }
    c.check(sum_over(c.f, vars), sums);
    c.check(min_over(c.f, vars), least);
    c.check(max_over(c.f, vars), greatest);
    c.check(restrict(c.f, fixed), restricted);
  });
}

TEST_CASE("number: sums and histograms, with and without weights") {
  for_cases(
      [](Case& c) {
        VariableWeights weights;
        for (sbdd::Var var = 0; var < c.manager.variables(); ++var) {
          if (c.random() % 3 == 0)
            weights[var] = {mpq_class(c.random() % 4) / 3, mpq_class(c.random() % 9) / 10};
        }
        mpq_class total;
        std::map<mpq_class, mpq_class> expected;
        for (std::size_t row = 0; row < c.a.size(); ++row) {
          mpq_class weight = 1;
          for (const auto& [var, pair] : weights)
            weight *= pair[(row & c.bit_of(var)) != 0 ? 1 : 0];
          total += weight * c.a[row];
          if (weight != 0) expected[c.a[row]] += weight;
        }
        CHECK(sum(c.f, weights) == total);
        std::vector<std::pair<const mpq_class, mpq_class>> found;
        histogram(
            c.f, [&](Value value, Value weight) { found.emplace_back(value, weight); }, weights);
        CHECK(std::ranges::equal(found, expected));
      },
      120);
}

TEST_CASE("number: renaming, and a change of the manager's order") {
  for_cases([](Case& c) {
    std::vector<sbdd::Var> vars(c.vars);
    for (sbdd::Var& var : vars) var = c.random() % c.vars;
    Values renamed;
    for (std::size_t row = 0; row < c.a.size(); ++row) {
      std::size_t source = 0;
      for (const sbdd::Var var : vars) source = 2 * source + ((row & c.bit_of(var)) != 0 ? 1 : 0);
      renamed.push_back(c.a[source]);
    }
    c.check(rename(c.f, vars), renamed);
    std::iota(vars.begin(), vars.end(), 0);
    std::ranges::shuffle(vars, c.random);
    c.manager.set_order(vars);
    c.check(c.f + c.g, c.pointwise([](Value x, Value y) -> mpq_class { return x + y; }));
  });
}

TEST_CASE("number: to and from MultiValued") {
  for_cases(
      [](Case& c) {
        const Number whole = abs(c.f) * mpq_class(c.f.denominator());
        const sbdd::MultiValued bits = to_multi_valued(whole);
        for (std::size_t row = 0; row < c.a.size(); ++row) {
          REQUIRE(bits.evaluate(assignment_in_row(row, c.vars)) ==
                  abs(c.a[row]) * c.f.denominator());
        }
        CHECK(Number(c.manager, bits) == whole);
        CHECK_THROWS_AS(to_multi_valued(-whole - 1), Error);
      },
      12);
}

std::vector<Function> every_other_variable(const FunctionManager& manager, sbdd::Var first) {
  std::vector<Function> bits;
  for (; first < manager.variables(); first += 2) bits.push_back(manager.variable(first));
  return bits;
}

TEST_CASE("number: long words take one node a bit, and so does their comparison") {
  const FunctionManager manager(200);
  const Number a = word(manager, every_other_variable(manager, 0));
  const Number b = word(manager, every_other_variable(manager, 1));
  CHECK(node_count(a - b) == 200);
  const Function less = compare(a, Relation::less, b);
  const mpz_class values = mpz_class(1) << 100;
  CHECK(count(less) == values * (values - 1) / 2);
  CHECK(sum(a) == values * values * (values - 1) / 2);
  CHECK(max_over(a - b, support(b)) == a);
}

TEST_CASE("number: 127 bits are exact, and more are an error") {
  const FunctionManager manager(254);
  const Number a = word(manager, every_other_variable(manager, 0));
  const mpq_class largest = mpz_class((mpz_class(1) << 127) - 1);
  CHECK(a.greatest() == largest);
  CHECK((-a).least() == -largest);
  CHECK(count(compare(a, Relation::equal, largest)) == mpz_class(1) << 127);
  CHECK_THROWS_AS(a + 1, Error);
  CHECK_THROWS_AS(a + a, Error);
  CHECK_THROWS_AS(a * Number(manager.variable(1)) * 2, Error);
  CHECK_THROWS_AS(sum_over(a, std::vector<sbdd::Var>{0}), Error);
  CHECK_THROWS_AS(Number(manager, largest + 1), Error);
  CHECK_THROWS_AS(Number(manager, 1 / largest) * mpq_class(1, 2), Error);
  CHECK_THROWS_AS(a + Number(), Error);
  CHECK_THROWS_AS(a + Number(FunctionManager(1), 1), Error);
}

}  // namespace
}  // namespace bddstream::model
