// Queries on a stream that outgrows the memory must give what they give on one that fits.

#include <doctest/doctest.h>

#include "bddstream/context.hpp"
#include "bddstream/count.hpp"
#include "bddstream/detail/node_store.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/solutions.hpp"
#include "cases.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::query_test {
namespace {

struct Answers {
  std::array<mpz_class, 2> counts;
  std::vector<WideFloat> weights;
  std::vector<std::string> samples;
  std::optional<mpq_class> cost;
};

Answers answers_for(const std::string& stream, const Weights& weights,
                    const std::map<Level, bool>& given) {
  Answers answers;
  Reader reader = reader_of(stream);
  const auto count = count_solutions(reader, {}, given);
  answers.counts = {count.lower, count.upper};
  const auto weight = weigh_solutions(reader = reader_of(stream), weights, {}, given);
  answers.weights = {weight.lower, weight.upper};
  for (const auto& masses :
       weigh_by_variable(reader = reader_of(stream), weights, {}, given).upper) {
    answers.weights.push_back(masses[1]);
    CHECK((masses[0] + masses[1]).is_zero() == weight.upper.is_zero());
    if (weight.upper.is_zero()) continue;
    CHECK(((masses[0] + masses[1]) / weight.upper).to_double() ==
          doctest::Approx(1).epsilon(1e-11));
  }
  Sampler(reader = reader_of(stream), 5, {}, given).draw([&](std::string_view sample) {
    answers.samples.emplace_back(sample);
    return answers.samples.size() < 8;
  });
  Optimiser optimiser(reader = reader_of(stream), {false, weights}, {}, given);
  answers.cost = optimiser.cost();
  optimiser.list([&](std::string_view cube) {
    mpq_class cost;
    for (const auto& [level, costs] : weights) cost += costs[cube[level - 1] == '1'];
    CHECK(cost == *answers.cost);
    return false;
  });
  return answers;
}

/// A narrow random graph, whose counts have several words.
std::string deep_stream(Level vars, std::mt19937& random) {
  detail::NodeStore store(1 << 20);
  std::vector<Edge> below{Edge::constant(false)};
  for (Level level = vars; level >= 1; --level) {
    const auto pick = [&] { return below[random() % below.size()] ^ (random() % 4 == 0); };
    std::vector<Edge> nodes{Edge::constant(false)};
    while (nodes.size() < 6) {
      const Edge low = pick();
      nodes.push_back(store.node(level, low, pick()));
    }
    below = nodes;
  }
  Header header;
  header.vars = vars;
  return written(header, 2000, [&](Writer& writer) { return store.write(below.back(), writer); });
}

TEST_CASE("a node store that has outgrown its index still gives the nodes that it was given") {
  detail::NodeStore store(16 << 10);
  std::mt19937 random(1);
  std::vector<Edge> below{Edge::constant(false), Edge::constant(true)};
  for (Level level = 12; level >= 1; --level) {
    const std::size_t choices = below.size();
    for (int node = 0; node < 500; ++node) {
      const Edge low = below[random() % choices];
      const Edge high = ~below[random() % choices];
      if (low == high) continue;
      const Edge f = below.emplace_back(store.node(level, low, high));
      REQUIRE(
          (f.level() == level && store.cofactors(f).low == low && store.cofactors(f).high == high));
      REQUIRE(store.node(level, low, high) == f);
    }
  }
}

TEST_CASE("queries give the same answers wherever the fold hands over to levels") {
  std::mt19937 random(3);
  for (int round = 0; round < rounds(300); ++round) {
    const int vars = round % 10 == 0 ? 150 : 2 + round % 9;
    const std::string stream =
        vars > 12 ? deep_stream(vars, random) : Case(vars, random, true).stream;
    CAPTURE(round);
    Weights weights;
    std::map<Level, bool> given;
    for (int level = 1; level <= vars; ++level) {
      const mpq_class unit = round % 4 == 0 ? mpq_class(mpz_class(1) << 70) : mpq_class(1, 4);
      weights[level] = {unit * (1 + random() % 9), random() % 50};
      if (round % 3 == 0 && random() % vars < 2) given[level] = random() % 2 == 0;
    }
    const Answers wanted = answers_for(stream, weights, given);
    const detail::ShrunkThresholds shrunk(1 + round % 2 * round);
    const Answers got = answers_for(stream, weights, given);
    CHECK(got.counts == wanted.counts);
    CHECK(got.samples == wanted.samples);
    CHECK(got.cost == wanted.cost);
    for (std::size_t at = 0; at < wanted.weights.size(); ++at) {
      REQUIRE(got.weights[at].is_zero() == wanted.weights[at].is_zero());
      if (got.weights[at].is_zero()) continue;
      CHECK((got.weights[at] / wanted.weights[at]).to_double() ==
            doctest::Approx(1).epsilon(1e-11));
    }
  }
}

TEST_CASE("a count of a long chain keeps few of its numbers") {
  constexpr int kLength = 30'000;
  std::string body = "(0~0):1";
  std::string opening;
  mpz_class wanted = 1;
  for (int below = 1; below < kLength; ++below) {
    const bool is_or = below % 3 == 0;
    opening += is_or ? "(" : "0(";
    body += (is_or ? "~0):" : "):") + std::to_string(below + 1);
    if (is_or) mpz_setbit(wanted.get_mpz_t(), below);
  }
  std::ranges::reverse(opening);
  // All its numbers together take 56 MB.
  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(32 << 20);
  set_disk_limit(1 << 20);
  Reader reader = reader_of(std::to_string(kLength) + ' ' + opening + body + '.');
  CHECK(count_solutions(reader).lower == wanted);
}

}  // namespace
}  // namespace bddstream::query_test
