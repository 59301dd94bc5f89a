#include "bddstream/function.hpp"

#include <doctest/doctest.h>

#include <numeric>

#include "bddstream/context.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/solutions.hpp"
#include "bddstream/temp_file.hpp"
#include "tests/sweep/tables.hpp"

namespace bddstream::testing {
namespace {

using sbdd::Var;

/// Functions, each beside its truth table, in which variable v is x(v + 1).
class RandomProgram {
 public:
  explicit RandomProgram(unsigned seed)
      : random_(seed), vars_(2 + seed % 7), manager_(vars_, options_for(seed)) {
    for (int var = 0; var < vars_; ++var)
      values_.push_back({manager_.variable(var), variable(vars_, var + 1)});
  }

  void step() {
    Value made = operate();
    check(made);
    values_[random_() % values_.size()] = std::move(made);
  }

  void check_all() {
    for (const Value& value : values_) check(value);
  }

 private:
  struct Value {
    Function f;
    Table table;
  };

  /// In memory; by sweeps alone; and with so few nodes that functions keep moving out and in.
  static FunctionOptions options_for(unsigned seed) {
    FunctionOptions options{.always_sweep = seed % 3 == 1};
    if (seed % 3 == 2) options.memory.node_limit = 10 + seed;
    options.memory.auto_sift = seed % 2 == 0;
    options.memory.first_sift = 8;
    return options;
  }

  const Value& any() { return values_[random_() % values_.size()]; }

  Value operate() {
    const auto& [f, a] = any();
    const auto& [g, b] = any();
    const auto& [h, c] = any();
    const std::vector<Level> levels = some_levels(vars_, random_);
    std::vector<Var> vars(levels.begin(), levels.end());
    for (Var& var : vars) --var;
    const Var var = random_() % vars_;
    const std::uint8_t table = random_();
    switch (random_() % 13) {
      case 0:
        return {~f & ~g, combine(0x11, a, b, c)};
      case 1:
        return {f - g, combine(0x22, a, b, c)};
      case 2:
        return {f ^ ~g, combine(0x99, a, b, c)};
      case 3:
        return {ite(f, g, h), combine(0xD8, a, b, c)};
      case 4:
        return {apply(table, f, g, h), combine(table, a, b, c)};
      case 5:
        return {restrict(f, var, table % 2 == 0), fix(a, var + 1, table % 2 == 0)};
      case 6:
        return {and_exists(f, g, vars), quantify(combine(0x88, a, b, c), levels)};
      case 7:
        return {~forall(~f, vars), quantify(a, levels)};
      case 8:
        return {compose(f, var, g),
                combine(0xD8, b, fix(a, var + 1, true), fix(a, var + 1, false))};
      case 9:
        return replace_variables();
      case 10:
        manager_.set_order(shuffled());
        return {f.high(), f.is_constant() ? a : fix(a, f.var() + 1, true)};
      default:
        return read_one();
    }
  }

  std::vector<Var> shuffled() {
    std::vector<Var> vars(vars_);
    std::iota(vars.begin(), vars.end(), 0);
    std::shuffle(vars.begin(), vars.end(), random_);
    return vars;
  }

  Value replace_variables() {
    const auto& [f, a] = any();
    const std::vector<Var> vars = shuffled();
    std::vector<Table> tables;
    tables.reserve(vars.size());
    for (const Var var : vars) tables.push_back(variable(vars_, var + 1));
    if (random_() % 2 == 0) return {rename(f, vars), substitute(a, tables)};
    std::vector<Function> functions;
    for (Table& table : tables) {
      const Value& value = any();
      functions.push_back(value.f);
      table = value.table;
    }
    return {compose(f, functions), substitute(a, tables)};
  }

  Value read_one() {
    const Table table = any_table(vars_, random_);
    Reader reader = reader_of(model::plain_stream(table, random_() % 30));
    return {read(manager_, reader), table};
  }

  void check(const Value& value) {
    const auto& [f, table] = value;
    std::vector<Table> by_level(vars_);
    for (int var = 0; var < vars_; ++var) by_level[var] = variable(vars_, manager_.level_of(var));
    const std::string expected = model::plain_stream(substitute(table, by_level), kAmpleTable);
    REQUIRE(written(table_of_size(kAmpleTable), [&, &f = f](Writer& w) { return drive(f, w); }) ==
            expected);
    CHECK(node_count(f) ==
          static_cast<std::size_t>(std::count(expected.begin(), expected.end(), ':')));
    CHECK(count(f) == ones_in(table));
    CHECK(f.is_false() == (ones_in(table) == 0));
    const Value& other = any();
    CHECK((f == other.f) == (table == other.table));
    CHECK((f.hash() == other.f.hash()) == (table == other.table));
    std::vector<bool> values(vars_);
    for (const auto [var, one] : satisfy(f).value_or(std::vector<sbdd::Literal>()))
      values[var] = one;
    CHECK(evaluate(f, values) == !f.is_false());
  }

  std::mt19937 random_;
  int vars_;
  FunctionManager manager_;
  std::vector<Value> values_;
};

TEST_CASE("Function: random programs agree with truth tables, wherever the functions live") {
  for (unsigned seed = 0; seed < 63; ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed / 3 % 2 == 0 ? 0 : seed);
    RandomProgram program(seed);
    for (int step = 0; step < 30; ++step) program.step();
    program.check_all();
  }
}

/// The words of a random linear code with so many checks, if those are independent.
Function linear_code(const FunctionManager& manager, int checks) {
  std::mt19937 random(1);
  Function code = manager.constant(true);
  for (int check = 0; check < checks; ++check) {
    Function parity = manager.constant(false);
    for (Var var = manager.variables(); var-- > 0;) {
      if (random() % 2 == 0) parity ^= manager.variable(var);
    }
    code -= parity;
  }
  return code;
}

TEST_CASE("Function: one that is larger than the budget is built, counted, written and read") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(1 << 20);
  FunctionManager manager(48);
  const Function code = linear_code(manager, 13);
  REQUIRE(node_count(code) * 8 > budget::limit());
  CHECK(!code.is_in_memory());
  CHECK(count(code) == mpz_class(1) << 35);
  Reader reader = open_stream(code);
  CHECK(read(manager, reader) == code);
}

TEST_CASE("Function: a limit on steps or on the disk leaves every function as it was") {
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(1 << 20);
  FunctionManager manager(48);
  const Function small = linear_code(manager, 8);
  manager.set_step_limit(manager.steps() + 100'000);
  CHECK_THROWS_AS(linear_code(manager, 15), sbdd::StepLimit);
  manager.set_step_limit(sbdd::kNoStepLimit);
  set_disk_limit(1 << 20);
  CHECK_THROWS_AS(linear_code(manager, 18), Stopped);
  CHECK(count(small) == mpz_class(1) << 40);
}

TEST_CASE("Function: the bounds of a cut stream are written as far as they agree") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    std::string stream = model::plain_stream(any_table(6, random), seed % 20);
    stream.resize(stream.size() - 2 - random() % (stream.size() / 2 - 1));
    const Table known = model::read_table(stream, 6, {.accept_cut = true});
    FunctionManager manager(6, {.always_sweep = seed % 2 == 0});
    Reader reader = reader_of(stream);
    const Bounds<Function> bounds = read_bounds(manager, reader);
    CHECK(count(bounds.lower) == ones_in(known));
    CHECK(count(~bounds.upper) == ones_in(known, '0'));
    const std::string output =
        written(table_of_size(seed % 30), [&](Writer& w) { return drive(bounds, w); });
    CHECK(model::read_table(output, 6) == known);
  }
}

}  // namespace
}  // namespace bddstream::testing
