#include <doctest/doctest.h>

#include <map>
#include <numeric>

#include "bddstream/detail/threshold.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/queries/density.hpp"
#include "libsweep/queries/level_evaluation.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/streams/load.hpp"
#include "libsweep/streams/write.hpp"
#include "tests/sweep/stores.hpp"
#include "tests/sweep/tables.hpp"

namespace bddstream::testing {
namespace {

using sweep::Diagram;
using sweep::Store;

/// Through a stream with a table so small that the nodes are not unique.
Diagram loaded(Store& store, const Table& f, std::mt19937& random) {
  Reader reader =
      reader_of(model::plain_stream(f, random() % 2 == 0 ? kAmpleTable : random() % 40));
  return sweep::load(store, reader).lower;
}

std::string stream_of(const Diagram& f, std::uint64_t max_id = kAmpleTable) {
  return written(table_of_size(max_id), [&](Writer& writer) { return *sweep::write(f, writer); });
}

/// The bytes are those of the plain writer only if the function is right and reduced.
void check_is(const Diagram& f, const Table& table) {
  const std::string expected = model::plain_stream(table, kAmpleTable);
  REQUIRE(stream_of(f) == expected);
  REQUIRE(f.size() == static_cast<std::size_t>(std::count(expected.begin(), expected.end(), ':')));
}

template <class Check>
void for_random_cases(unsigned count, Check check) {
  for (unsigned seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Store store(store_for(seed));
    const int vars = seed % 7 == 0 ? 11 : 1 + random() % 9;
    const auto make = [&] {
      Table table = any_table(vars, random);
      return std::pair(reduce(loaded(store, table, random)), std::move(table));
    };
    check(vars, random, make);
  }
}

TEST_CASE("sweep: apply gives any function of two or three operands") {
  for_random_cases(120, [](int, std::mt19937& random, auto make) {
    const auto [f, a] = make();
    const auto [g, b] = make();
    const auto [h, c] = make();
    const std::uint8_t operation = random();
    check_is(apply(operation, f, g, h), combine(operation, a, b, c));
    const std::uint8_t binary = random() % 16 * 17;
    check_is(apply(binary, f, ~g), combine(binary, a, combine(0x55, b, b, b), a));
    check_is(apply(binary, f, f), combine(binary, a, a, a));
    CHECK(equal(apply(sweep::kFirst ^ sweep::kSecond ^ sweep::kThird, f, g, g), f));
    CHECK(equal(f, g) == (a == b));
  });
}

TEST_CASE("sweep: restrict and the quantifiers") {
  for_random_cases(120, [](int vars, std::mt19937& random, auto make) {
    auto [f, a] = make();
    const auto [g, b] = make();
    const std::vector<Level> levels = some_levels(vars, random);
    check_is(exists(f, levels), quantify(a, levels));
    check_is(and_exists(f, g, levels), quantify(combine(0x88, a, b, b), levels));
    std::map<Level, bool> fixed;
    for (const Level level : levels) a = fix(a, level, fixed[level] = random() % 2 == 0);
    check_is(restrict(f, fixed), a);
  });
}

TEST_CASE("sweep: composing, renaming and a change of order") {
  for_random_cases(48, [](int vars, std::mt19937& random, auto make) {
    const auto [f, a] = make();
    std::vector<Table> tables;
    for (int level = 1; level <= vars; ++level) tables.push_back(variable(vars, level));
    std::map<Level, Diagram> functions;
    for (const Level level : some_levels(std::min(vars, 6), random)) {
      std::tie(functions[level], tables[level - 1]) = make();
    }
    check_is(compose(f, functions), substitute(a, tables));

    std::vector<Level> moved(vars);
    std::iota(moved.begin(), moved.end(), 1);
    std::shuffle(moved.begin(), moved.end(), random);
    if (random() % 3 == 0) moved.front() = moved.back();
    for (int at = 0; at < vars; ++at) tables[at] = variable(vars, moved[at]);
    std::vector<Level> targets;
    for (const Level level : f.support()) targets.push_back(moved[level - 1]);
    check_is(move_levels(f, targets), substitute(a, tables));
  });
}

TEST_CASE("sweep: counts, and streams under the writing rule with any table") {
  for_random_cases(72, [](int vars, std::mt19937& random, auto make) {
    const auto [f, a] = make();
    CHECK(count(f, vars) == ones_in(a));
    CHECK(count(~f, vars + 70) == ones_in(a, '0') << 70);
    CHECK(count(loaded(f.store(), a, random), vars) == ones_in(a));
    const std::uint64_t max_id = random() % 60;
    CHECK(stream_of(f, max_id) == model::plain_stream(a, max_id));
  });
}

TEST_CASE("sweep: levels that are wide enough for every thread") {
  for (const unsigned threads : {1, 2, 3, 8}) {
    std::mt19937 random(threads);
    Store store({.threads = threads,
                 .memory = threads % 2 == 0 ? 1U << 24 : 1U << 16,
                 .block_bytes = 1024});
    const auto noise = [&] { return model::table_of(15, [&](auto) { return random() % 2 == 0; }); };
    const Table a = noise();
    const Table b = noise();
    const auto read = [&](const Table& table) {
      Reader reader = reader_of(model::plain_stream(table, kAmpleTable));
      return sweep::load(store, reader).lower;
    };
    check_is(apply(sweep::kFirst ^ sweep::kSecond, read(a), read(b)), combine(0x66, a, b, b));
    check_is(exists(read(a), std::vector<Level>{2, 9}), quantify(a, {2, 9}));
  }
}

TEST_CASE("sweep: an evaluation cuts wide levels into bands") {
  std::mt19937 random(1);
  const Table table = model::table_of(18, [&](auto) { return random() % 2 == 0; });
  const std::string stream = model::plain_stream(table, kAmpleTable);
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const detail::ShrunkThresholds shrunk(seed);
    Store store({.threads = 1, .memory = 1U << (seed % 4 * 2 + 15), .block_bytes = 1024});
    Reader reader = reader_of(stream);
    const Diagram f = sweep::load(store, reader).lower;
    REQUIRE(f.file->in_bands(1).levels() >= f.file->levels() + 4);
    sweep::Counting counting;
    sweep::LevelEvaluation evaluation(f, counting);
    evaluation.keep_values();
    CHECK(evaluation.run({&f.root, 1}).front().of_all(18) == ones_in(table));
    for (int path = 0; path < 50; ++path) {
      sweep::Wide edge = f.root;
      const std::size_t first = random() % table.size() / 16 * 16;
      for (Level level = 1; level <= 14; ++level) {
        edge = f.cofactors(edge, level)[(first & bit_of(table, level)) != 0 ? 1 : 0];
      }
      CHECK(evaluation.value_of(edge).of_all(4) == ones_in(table.substr(first, 16)));
    }
  }
}

TEST_CASE("sweep: a count of many digits, over thousands of levels") {
  constexpr Level kLevels = 3000;
  Store store;
  // The AND of (x1 | x2), (x3 | x4) and so on, in two halves.
  std::vector<Diagram> parts;
  for (Level level = 1; level < kLevels; level += 2) {
    parts.push_back(apply(sweep::kFirst | sweep::kSecond, Diagram::variable(store, level),
                          Diagram::variable(store, level + 1)));
  }
  for (std::size_t at = 0; at + 1 < parts.size(); at += 2) {
    parts.push_back(apply(sweep::kFirst & sweep::kSecond, parts[at], parts[at + 1]));
  }
  mpz_class expected;
  mpz_ui_pow_ui(expected.get_mpz_t(), 3, kLevels / 2);
  CHECK(parts.back().size() == kLevels);
  CHECK(count(parts.back(), kLevels) == expected);
  CHECK(count(~parts.back(), kLevels) == (mpz_class(1) << kLevels) - expected);
}

}  // namespace
}  // namespace bddstream::testing
