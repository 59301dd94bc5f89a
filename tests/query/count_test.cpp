#include "bddstream/count.hpp"

#include <doctest/doctest.h>

#include "bddstream/detail/node_store.hpp"
#include "bddstream/spill_array.hpp"
#include "cases.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::query_test {
namespace {

Weights random_weights(int vars, std::mt19937& random) {
  Weights weights;
  for (int level = 1; level <= vars; ++level) {
    if (random() % 3 != 0) weights[level] = {mpq_class(random() % 9) / 4, mpq_class(random() % 9)};
  }
  return weights;
}

/// Of the solutions in which x(only_level) has `only_value`; of all if the level is 0.
double weight_by_table(const model::Table& table, int vars, const Weights& weights,
                       Level only_level = 0, bool only_value = false) {
  double sum = 0;
  for (std::uint64_t a = 0; a < table.size(); ++a) {
    if (table[a] != '1' || (only_level != 0 && bit_of(a, only_level, vars) != only_value)) continue;
    double product = 1;
    for (const auto& [level, w] : weights) product *= w[bit_of(a, level, vars) ? 1 : 0].get_d();
    sum += product;
  }
  return sum;
}

void check_weight(WideFloat got, double wanted) {
  CHECK(got.is_zero() == (wanted == 0));
  CHECK(std::abs(got.to_double() - wanted) <= 1e-12 * wanted);
}

Weights weights_from(const std::string& text, const Header& header = {}) {
  Input input = Input::from_string(text, "w");
  return read_weights(input, header);
}

TEST_CASE("counts, weighted counts and marginals agree with truth tables") {
  std::mt19937 random(1);
  for (int round = 0; round < rounds(400); ++round) {
    const Case c(round % 9, random, true);
    CAPTURE(c.stream);
    Reader reader = reader_of(c.stream);
    const auto count = count_solutions(reader);
    CHECK(count.lower == std::ranges::count(c.bound('0'), '1'));
    CHECK(count.upper == std::ranges::count(c.bound('1'), '1'));
    CHECK((count.stopped != StopReason::none) == c.partial);

    const Weights weights = random_weights(c.vars, random);
    reader = reader_of(c.stream);
    const auto weight = weigh_solutions(reader, weights);
    check_weight(weight.lower, weight_by_table(c.bound('0'), c.vars, weights));
    check_weight(weight.upper, weight_by_table(c.bound('1'), c.vars, weights));

    reader = reader_of(c.stream);
    const auto marginals = weigh_by_variable(reader, weights);
    for (int level = 1; level <= c.vars; ++level) {
      for (const int value : {0, 1}) {
        check_weight(marginals.lower[level - 1][value],
                     weight_by_table(c.bound('0'), c.vars, weights, level, value == 1));
        check_weight(marginals.upper[level - 1][value],
                     weight_by_table(c.bound('1'), c.vars, weights, level, value == 1));
      }
    }
  }
}

TEST_CASE("counts stay exact across the boundary between words and GMP") {
  std::mt19937 random(2);
  for (int round = 0; round < rounds(200); ++round) {
    // A narrow random graph, each node beside its count over the levels from its own down.
    const Level vars = 50 + random() % 200;
    detail::NodeStore space(1 << 20);
    std::vector<std::pair<Edge, mpz_class>> row{{Edge::constant(false), 0}};
    for (Level level = vars; level >= 1; --level) {
      const auto pick = [&] {
        auto [f, count] = random() % 4 == 0 ? row.front() : row[random() % row.size()];
        if (random() % (2 + round % 40) != 0) return std::pair(f, count);
        return std::pair(~f, mpz_class((mpz_class(1) << (vars - level)) - count));
      };
      std::vector<std::pair<Edge, mpz_class>> above{row.front()};
      for (int i = 0; i < 3; ++i) {
        const auto [low, low_count] = pick();
        const auto [high, high_count] = pick();
        above.emplace_back(space.node(level, low, high), low_count + high_count);
      }
      row = above;
    }
    const Edge root = row.back().first;
    Reader reader = reader_of(written({}, 1000, [&](Writer& w) { return space.write(root, w); }));
    CHECK(count_solutions(reader, vars).lower == row.back().second);
  }
}

TEST_CASE("large counts survive the reuse of their IDs") {
  // Under each of two top branches, a chain that alternates AND and OR through the same two IDs.
  const auto chain = [](int length, mpz_class& count) {
    std::string text = "(0~0):1";
    count = 1;
    for (int below = 1; below < length; ++below) {
      const bool is_or = below % 2 == 0;
      text.insert(0, is_or ? "(" : "(0").append(is_or ? "~0):" : "):");
      text += std::to_string(below % 2 + 1);
      if (is_or) count += mpz_class(1) << below;
    }
    return text;
  };
  mpz_class first;
  mpz_class second;
  Reader reader = reader_of("2 (" + chain(300, first) + chain(200, second) + ").");
  CHECK(count_solutions(reader).lower == first + (second << 100));
}

TEST_CASE("a tiny probability survives complement edges and the range of a double") {
  const Weights weights = weights_from("x1 1e-300\nx2 1e-300\nx3 1 1e-500");
  Reader reader = reader_of("9 (0(0~(0~0):1):2):3.");
  CHECK(weigh_solutions(reader, weights).lower.to_string() == "1e-1100");
}

TEST_CASE("a spill array holds what a vector does, with any cache") {
  std::mt19937 random(3);
  for (const std::size_t cache : {0, 5000, 1 << 20}) {
    SpillArray<std::uint64_t> array(cache);
    std::vector<std::uint64_t> plain(20000);
    for (int step = 0; step < 4000; ++step) {
      const std::size_t index = random() % plain.size();
      REQUIRE(array.get(index) == plain[index]);
      if (step > 50) array.set(index, plain[index] = random());
    }
  }
}

}  // namespace
}  // namespace bddstream::query_test
