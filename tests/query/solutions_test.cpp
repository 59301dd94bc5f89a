#include "bddstream/solutions.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <cmath>
#include <map>

#include "bddstream/compare.hpp"
#include "bddstream/count.hpp"
#include "cases.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::query_test {
namespace {

/// Counts in `table` how often each assignment is given.
SolutionSink tally_into(model::Table& table, int vars) {
  table.assign(std::size_t{1} << vars, '0');
  return [&table, vars](std::string_view cube) {
    REQUIRE(std::ssize(cube) == vars);
    const std::function<void(int, std::uint64_t)> mark = [&](int place, std::uint64_t assignment) {
      if (place == vars) return static_cast<void>(++table[assignment]);
      if (cube[place] != '1') mark(place + 1, 2 * assignment);
      if (cube[place] != '0') mark(place + 1, 2 * assignment + 1);
    };
    mark(0, 0);
    return true;
  };
}

std::vector<std::string> samples_of(const std::string& stream, std::size_t count, int seed) {
  Reader reader = reader_of(stream);
  std::vector<std::string> samples;
  Sampler(reader, seed).draw([&](std::string_view sample) {
    samples.emplace_back(sample);
    return samples.size() < count;
  });
  return samples;
}

TEST_CASE("the cubes cover each known solution once") {
  std::mt19937 random(4);
  for (int round = 0; round < rounds(400); ++round) {
    const Case c(round % 9, random, true);
    CAPTURE(c.stream);
    Reader reader = reader_of(c.stream);
    model::Table listed;
    bool stopped = false;
    try {
      list_solutions(reader, tally_into(listed, c.vars));
    } catch (const Stopped&) {
      stopped = true;
    }
    CHECK(listed == c.bound('0'));
    CHECK(stopped == c.partial);
  }
}

/// Fixes some variables, and makes `table` false wherever they have other values.
std::map<Level, bool> give_some(model::Table& table, int vars, std::mt19937& random) {
  std::map<Level, bool> given;
  for (int level = 1; level <= vars; ++level) {
    if (random() % 4 == 0) given[level] = random() % 2 == 0;
  }
  for (std::uint64_t row = 0; row < table.size(); ++row) {
    for (const auto& [level, value] : given) {
      if (bit_of(row, level, vars) != value) table[row] = '0';
    }
  }
  return given;
}

model::Table listed_given(const std::string& stream, int vars, const std::map<Level, bool>& given) {
  Reader reader = reader_of(stream);
  model::Table listed;
  try {
    list_solutions(reader, tally_into(listed, vars), vars, {}, given);
  } catch (const Stopped&) {
    // A partial stream has given what it knows.
  }
  return listed;
}

/// The solutions with the fewest ones.
model::Table lightest_of(model::Table table, int& fewest) {
  fewest = 64;
  for (std::uint64_t row = 0; row < table.size(); ++row) {
    if (table[row] == '1') fewest = std::min(fewest, std::popcount(row));
  }
  for (std::uint64_t row = 0; row < table.size(); ++row) {
    if (std::popcount(row) != fewest) table[row] = '0';
  }
  return table;
}

TEST_CASE("every question can take values as given") {
  std::mt19937 random(15);
  for (int round = 0; round < rounds(400); ++round) {
    Case c(round % 9, random, true);
    CAPTURE(c.stream);
    const auto given = give_some(c.table, c.vars, random);
    const model::Table known = c.bound('0');
    const auto solutions = std::ranges::count(known, '1');
    CHECK(listed_given(c.stream, c.vars, given) == known);

    Reader reader = reader_of(c.stream);
    const auto count = count_solutions(reader, {}, given);
    CHECK(count.lower == solutions);
    CHECK(count.upper == std::ranges::count(c.bound('1'), '1'));
    reader = reader_of(c.stream);
    CHECK(weigh_solutions(reader, {}, {}, given).lower.to_string() == std::to_string(solutions));

    reader = reader_of(c.stream);
    const Marginals marginals = weigh_by_variable(reader, {}, {}, given).lower;
    for (int level = 1; level <= c.vars; ++level) {
      int ones = 0;
      for (std::uint64_t row = 0; row < known.size(); ++row) {
        ones += known[row] == '1' && bit_of(row, level, c.vars) ? 1 : 0;
      }
      CHECK(marginals[level - 1][1].to_string() == std::to_string(ones));
      CHECK(marginals[level - 1][0].to_string() == std::to_string(solutions - ones));
    }

    model::Table tally;
    reader = reader_of(c.stream);
    Sampler(reader, round, {}, given).draw_distinct(tally_into(tally, c.vars));
    CHECK(tally == known);

    reader = reader_of(c.stream);
    Optimiser optimiser(reader, {}, {}, given);
    optimiser.list(tally_into(tally, c.vars));
    int fewest = 0;
    CHECK(tally == lightest_of(known, fewest));
    CHECK(optimiser.cost().value_or(64) == fewest);
  }
}

TEST_CASE("listing obeys given values past the part that is held back") {
  std::mt19937 random(16);
  const model::Table table = model::table_of(18, [&](std::uint64_t) { return random() % 2 == 0; });
  for (const int max_id : {3, 100'000}) {
    const std::string stream = model::plain_stream(table, max_id);
    for (int round = 0; round < 4; ++round) {
      model::Table wanted = table;
      const auto given = give_some(wanted, 18, random);
      CHECK((listed_given(stream, 18, given) == wanted));
    }
  }
}

TEST_CASE("listing goes on past the part that is held back") {
  std::mt19937 random(5);
  const model::Table table = model::table_of(17, [&](std::uint64_t) { return random() % 2 == 0; });
  for (const int max_id : {0, 3}) {
    Reader reader = reader_of("# vars 17\n" + model::plain_stream(table, max_id));
    model::Table listed;
    list_solutions(reader, tally_into(listed, 17));
    CHECK(reader.nodes() > 40000);
    CHECK((listed == table));
  }
}

TEST_CASE("samples pass a chi-square test, and depend only on the function and the seed") {
  constexpr int kVars = 7;
  constexpr std::size_t kSamplesEach = 200;
  std::mt19937 random(6);
  for (const unsigned ones_in_ten : {1, 5, 9}) {
    const model::Table own = model::table_of(5, [&](auto) { return random() % 10 < ones_in_ten; });
    const model::Table table = model::spread(own, {1, 2, 4, 5, 6}, kVars);
    const std::size_t solutions = std::ranges::count(table, '1');
    REQUIRE(solutions >= 8);
    const auto stream = [&](int max_id) {
      return "# vars 7\n" + model::plain_stream(table, max_id);
    };
    const auto samples = samples_of(stream(100), solutions * kSamplesEach, 1);

    std::map<std::string, double> seen;
    for (const std::string& sample : samples) ++seen[sample];
    CHECK(seen.size() == solutions);
    double chi_square = 0;
    for (const auto& [sample, times] : seen) {
      CHECK(table[std::stoul(sample, nullptr, 2)] == '1');
      chi_square += std::pow(times - kSamplesEach, 2) / kSamplesEach;
    }
    const double freedom = solutions - 1.0;
    CHECK(std::abs(chi_square - freedom) < 4 * std::sqrt(2 * freedom));

    CHECK(samples_of(stream(0), 50, 1) == std::vector(samples.begin(), samples.begin() + 50));
    CHECK(samples_of(stream(0), 50, 2) != std::vector(samples.begin(), samples.begin() + 50));
  }
}

TEST_CASE("the best solutions are those that brute force finds") {
  std::mt19937 random(7);
  for (int round = 0; round < rounds(400); ++round) {
    const Case c(round % 8, random, true);
    CAPTURE(c.stream);
    Objective objective{random() % 2 == 0, {}};
    Weights costs;
    const bool counts_ones = random() % 3 == 0;
    for (int level = 1; level <= c.vars; ++level) {
      const auto any = [&]() -> mpq_class {
        return (mpq_class(random() % 7) - 3) / (1 + level % 3);
      };
      if (counts_ones) costs[level] = {0, 1};
      if (!counts_ones && random() % 4 != 0) costs[level] = {any(), any()};
    }
    if (!counts_ones) objective.costs = costs;

    std::map<mpq_class, model::Table> by_cost;
    for (std::uint64_t a = 0; a < c.table.size(); ++a) {
      if (c.table[a] != '1') continue;
      mpq_class sum;
      for (const auto& [level, cost] : costs) sum += cost[bit_of(a, level, c.vars) ? 1 : 0];
      by_cost.try_emplace(sum, c.table.size(), '0').first->second[a] = '1';
    }

    Reader reader = reader_of(c.stream);
    Optimiser optimiser(reader, objective);
    CHECK((optimiser.stopped() != StopReason::none) == c.partial);
    REQUIRE(optimiser.cost().has_value() == !by_cost.empty());
    if (by_cost.empty()) continue;
    const auto& [cost, best] = objective.maximise ? *by_cost.rbegin() : *by_cost.begin();
    model::Table listed;
    optimiser.list(tally_into(listed, c.vars));
    CHECK((optimiser.cost() == cost));
    CHECK(listed == best);
  }
}

TEST_CASE("the first difference is the truth tables', whatever the level lists") {
  std::mt19937 random(8);
  for (int round = 0; round < rounds(1500); ++round) {
    const Case c(round % 9, random, true);
    const Case unrelated(c.vars, random, false);
    model::Table other = round % 4 == 0 ? unrelated.table : c.whole;
    if (round % 4 == 1) other[random() % other.size()] ^= 1;
    const std::string stream =
        round % 4 == 0 ? unrelated.stream : model::plain_stream(other, random_table_size(random));
    CAPTURE(c.stream);
    CAPTURE(stream);

    Archive archive(0);
    Reader a = reader_of(c.stream);
    Reader b = reader_of(stream);
    const bool swapped = random() % 2 == 0;
    const auto compare = [&] {
      return first_difference(swapped ? b : a, swapped ? a : b, archive);
    };
    const std::size_t place = std::ranges::mismatch(c.table, other).in1 - c.table.begin();
    if (place == other.size() && !c.partial) {
      CHECK(!compare());
    } else if (place == other.size()) {
      CHECK_THROWS_AS(compare(), Stopped);
    } else {
      try {
        Difference found = compare().value_or(Difference{"none"});
        found.assignment.resize(c.vars, '0');
        const std::size_t at = std::stoul('0' + found.assignment, nullptr, 2);
        CHECK(at == std::ranges::mismatch(c.whole, other).in1 - c.whole.begin());
        CHECK(found.first_value == ((swapped ? other : c.whole)[at] == '1'));
      } catch (const Stopped&) {
        CHECK(c.table[place] == '?');
      }
    }
  }
}

}  // namespace
}  // namespace bddstream::query_test
