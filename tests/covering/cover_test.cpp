#include "libproblem/covering/cover.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <set>

#include "tests/support/rounds.hpp"
#include "tests/support/stream_model.hpp"

namespace bddstream::covering {
namespace {

/// Each combination as the mask of its variables, and their values.
std::set<std::pair<unsigned, unsigned>> combinations(const std::vector<unsigned>& rows, int vars,
                                                     int strength) {
  std::set<std::pair<unsigned, unsigned>> found;
  for (unsigned mask = 0; mask < 1U << vars; ++mask) {
    if (std::popcount(mask) != std::min(strength, vars)) continue;
    for (const unsigned row : rows) found.emplace(mask, row & mask);
  }
  return found;
}

Cover cover_of(const model::Table& table, int vars, Options options, std::uint64_t max_id = 1000) {
  Reader reader(Input::from_string(model::plain_stream(table, max_id)));
  options.vars = vars;
  return find_cover(reader, options);
}

std::vector<unsigned> rows_of(const Cover& cover) {
  std::vector<unsigned> rows;
  rows.reserve(cover.solutions.size());
  for (const std::string& row : cover.solutions) rows.push_back(std::stoul('0' + row, nullptr, 2));
  return rows;
}

/// A random function, thinned by ties between variables, as feature models have them.
model::Table tied_table(int vars, std::mt19937& random) {
  model::Table table = model::random_table(vars, random);
  for (unsigned ties = vars == 0 ? 0 : random() % 5; ties > 0; --ties) {
    const unsigned a = random() % vars;
    const unsigned b = random() % vars;
    const unsigned allowed = std::array{0b1001U, 0b0110U, 0b1011U, 0b0111U, 0b1100U}[random() % 5];
    for (unsigned row = 0; row < table.size(); ++row) {
      if ((allowed >> (2 * (row >> a & 1) + (row >> b & 1)) & 1) == 0) table[row] = '0';
    }
  }
  return table;
}

TEST_CASE("a cover has only solutions, and counts its combinations as brute force does") {
  std::mt19937 random(1);
  for (int round = 0; round < rounds(600); ++round) {
    CAPTURE(round);
    const int vars = static_cast<int>(random() % 9);
    model::Table table = tied_table(vars, random);
    Options options{.strength = 1U + round % 3, .seed = random(), .effort = random() % 2};
    if (round % 5 == 0) options.most_solutions = 1 + random() % 6;
    if (round % 4 == 0 && vars > 0) options.given[1 + random() % vars] = random() % 2 == 0;
    const Cover cover = cover_of(table, vars, options, round % 7 == 0 ? 2 : 1000);
    std::vector<unsigned> solutions;
    for (unsigned row = 0; row < table.size(); ++row) {
      for (const auto& [level, value] : options.given) {
        if (((row >> (vars - level) & 1) != 0) != value) table[row] = '0';
      }
      if (table[row] == '1') solutions.push_back(row);
    }
    const std::vector<unsigned> rows = rows_of(cover);
    for (const unsigned row : rows) REQUIRE(table[row] == '1');
    REQUIRE(cover.possible == combinations(solutions, vars, options.strength).size());
    REQUIRE(cover.covered == combinations(rows, vars, options.strength).size());
    REQUIRE(rows.size() <= options.most_solutions);
    REQUIRE((cover.covered == cover.possible || rows.size() == options.most_solutions));
  }
}

TEST_CASE("covers of free variables are as small as they can be") {
  // Kleitman and Spencer's numbers for pairs, and Roux's for triples.
  for (const auto [strength, vars, rows] : {std::array{1, 70, 2},
                                            {2, 3, 4},
                                            {2, 10, 6},
                                            {2, 15, 7},
                                            {3, 4, 8},
                                            {3, 5, 10},
                                            {3, 8, 12}}) {
    CHECK(cover_of("1", vars, {.strength = unsigned(strength)}).solutions.size() == rows);
  }
}

TEST_CASE("a cover may have more rows, and more literals, than a word has bits") {
  constexpr int kVars = 13;
  const auto table = model::table_of(kVars, [](auto row) { return std::popcount(row) <= 2; });
  CHECK(cover_of(table, kVars, {.effort = 1}).solutions.size() == kVars * (kVars - 1) / 2);
  const Cover wide = cover_of("1", 40, {.strength = 3, .effort = 0});
  std::set<std::array<int, 4>> seen;
  for (const std::string& row : wide.solutions) {
    for (int a = 0; a < 40; ++a) {
      for (int b = 0; b < a; ++b) {
        for (int c = 0; c < b; ++c) seen.insert({a, b, c, 4 * row[a] + 2 * row[b] + row[c]});
      }
    }
  }
  CHECK(seen.size() == 8 * 9880);
  CHECK(wide.covered == seen.size());
}

}  // namespace
}  // namespace bddstream::covering
