// Random programs on Functions and on BDDs in memory, against truth tables, with thresholds drawn
// at random.

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <bitset>
#include <random>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/function.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::testing {
namespace {

constexpr sbdd::Var kVariables = 12;
constexpr std::size_t kRows = std::size_t{1} << kVariables;

/// Bit v of a row is the value of variable v.
using Rows = std::bitset<kRows>;

Rows rows_where(const std::function<bool(std::size_t)>& holds) {
  Rows rows;
  for (std::size_t row = 0; row < kRows; ++row) rows[row] = holds(row);
  return rows;
}

Rows cofactor(const Rows& f, sbdd::Var var, bool value) {
  const std::size_t bit = std::size_t{1} << var;
  return rows_where([&](std::size_t row) { return f[value ? row | bit : row & ~bit]; });
}

/// The same for Function and for sbdd::Bdd.
template <class Manager>
class Program {
 public:
  struct Value {
    decltype(std::declval<Manager>().variable(0)) f;
    Rows rows;
  };

  explicit Program(unsigned seed) : shrunk_(seed), random_(seed) {
    for (sbdd::Var var = 0; var < kVariables; ++var) {
      values_.push_back({manager_.variable(var),
                         rows_where([&](std::size_t row) { return (row >> var & 1) != 0; })});
    }
  }

  /// Returns the last value, which is checked like all before it.
  const Value& run(unsigned steps) {
    for (unsigned step = 1; step <= steps; ++step) {
      values_.push_back(next());
      if (step % 16 == 0) reorder();
      REQUIRE(count(values_.back().f) == values_.back().rows.count());
      check_some_rows(pick());
    }
    return values_.back();
  }

 private:
  /// Mostly a recent value, so that the functions grow.
  const Value& pick() {
    const std::size_t among = random_() % 3 == 0 ? values_.size() : 6;
    return values_[values_.size() - 1 - random_() % among];
  }

  Value next() {
    const Value& a = pick();
    const Value& b = pick();
    const Value& c = values_[random_() % values_.size()];
    const std::vector<sbdd::Var> vars{sbdd::Var(random_() % kVariables)};
    const Rows both = a.rows & b.rows;
    switch (random_() % 6) {
      case 0:
        return {and_exists(a.f, b.f, vars) ^ c.f,
                (cofactor(both, vars[0], false) | cofactor(both, vars[0], true)) ^ c.rows};
      case 1:
        return {compose(a.f, vars[0], b.f), (b.rows & cofactor(a.rows, vars[0], true)) |
                                                (~b.rows & cofactor(a.rows, vars[0], false))};
      case 2:
        return {restrict(a.f, vars[0], true) ^ c.f, cofactor(a.rows, vars[0], true) ^ c.rows};
      case 3:
        return {ite(c.f, a.f, ~b.f), (c.rows & a.rows) | (~c.rows & ~b.rows)};
      default:
        return {(a.f & c.f) ^ b.f, (a.rows & c.rows) ^ b.rows};
    }
  }

  void reorder() {
    std::vector<sbdd::Var> order = manager_.order();
    std::swap(order[random_() % kVariables], order[random_() % kVariables]);
    random_() % 2 == 0 ? manager_.set_order(order) : manager_.sift();
  }

  void check_some_rows(const Value& value) {
    for (int tried = 0; tried < 8; ++tried) {
      const std::size_t row = random_() % kRows;
      std::vector<bool> assignment;
      for (sbdd::Var var = 0; var < kVariables; ++var) assignment.push_back((row >> var & 1) != 0);
      REQUIRE(evaluate(value.f, assignment) == value.rows[row]);
    }
  }

  detail::ShrunkThresholds shrunk_;
  std::mt19937 random_;
  Manager manager_{kVariables};
  std::vector<Value> values_;
};

void check_queries(const Function& f, const Rows& rows) {
  Reader for_marginals = open_stream(f);
  const Marginals marginals = weigh_by_variable(for_marginals, {}).lower;
  for (sbdd::Var var = 0; var < kVariables; ++var) {
    CHECK(marginals[f.manager().level_of(var) - 1][1].to_string() ==
          std::to_string(cofactor(rows, var, true).count() / 2));
  }
  if (rows.none()) return;
  int fewest = kVariables;
  for (std::size_t row = 0; row < kRows; ++row) {
    if (rows[row]) fewest = std::min(fewest, std::popcount(row));
  }
  Reader for_optimum = open_stream(f);
  CHECK(Optimiser(for_optimum, {}).cost() == mpq_class(fewest));
}

TEST_CASE("thresholds: random programs on Functions, and queries of their results") {
  for (unsigned seed = 1; seed <= rounds(12U); ++seed) {
    CAPTURE(seed);
    Program<FunctionManager> program(seed);
    const auto& [f, rows] = program.run(48);
    check_queries(f, rows);
  }
}

TEST_CASE("thresholds: random programs in memory") {
  for (unsigned seed = 1; seed <= rounds(12U); ++seed) {
    CAPTURE(seed);
    Program<sbdd::Manager>(seed).run(48);
  }
}

}  // namespace
}  // namespace bddstream::testing
