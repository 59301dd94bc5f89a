#include "libcompile/sat/merge.hpp"

#include <doctest/doctest.h>

#include <set>

#include "libnetwork/window.hpp"
#include "tests/network/random_network.hpp"

namespace bddstream::network::testing {
namespace {

/// The truth table of every node, each made false in its first row.
std::vector<std::vector<bool>> tables_of(Network network) {
  network.roots = identity_images(network.size() - 1);
  std::vector<std::vector<bool>> tables(network.size());
  const std::vector<bool> first = roots_at(network, 0);
  for (unsigned row = 0; row < 1U << network.variables; ++row) {
    const std::vector<bool> values = roots_at(network, row);
    for (Node node = 0; node < network.size(); ++node) {
      tables[node].push_back(values[node] != first[node]);
    }
  }
  return tables;
}

/// Whether `bits` inputs equal the bits of `value`, by a chain from either end.
Signal decode(NetworkBuilder& builder, Node bits, std::uint64_t value, bool upwards) {
  Signal all = Signal::constant(true);
  for (Node i = 0; i < bits; ++i) {
    const Node bit = upwards ? i : bits - 1 - i;
    all = builder.conjoin(all, Signal(bit + 1, (value >> bit & 1) == 0));
  }
  return all;
}

}  // namespace

TEST_CASE("merging keeps every root's function, and leaves no two nets equal") {
  std::size_t merged_gates = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Network network = random_network(random, 3 + seed % 6, 150);
    Counterexamples counterexamples;
    const auto [merged, unfinished] = sat::merge_equal_nets(network, 1000, counterexamples);
    for (unsigned row = 0; row < 1U << network.variables; ++row) {
      REQUIRE(roots_at(merged, row) == roots_at(network, row));
    }
    const auto tables = tables_of(merged);
    CHECK(unfinished == 0);
    CHECK(std::set(tables.begin(), tables.end()).size() == tables.size());
    merged_gates += network.gates.size() - merged.gates.size();
  }
  CHECK(merged_gates > 500);
}

TEST_CASE("nets that random patterns never set are merged only with their equals") {
  constexpr Node kBits = 60;
  std::mt19937_64 random(1);
  NetworkBuilder builder(kBits);
  std::vector<std::uint64_t> values(40);
  std::vector<Signal> roots;
  for (std::uint64_t& value : values) {
    value = random();
    for (const bool upwards : {true, false})
      roots.push_back(decode(builder, kBits, value, upwards));
  }
  Counterexamples counterexamples;
  const Network merged = sat::merge_equal_nets(builder.finish(roots), 100, counterexamples).network;
  CHECK(counterexamples.size() > 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::vector<bool> expected(roots.size());
    expected[2 * i] = expected[2 * i + 1] = true;
    CHECK(roots_at(merged, values[i]) == expected);
    CHECK(merged.roots[2 * i] == merged.roots[2 * i + 1]);
  }
}

TEST_CASE("a window sees a difference in any one row of its widest table") {
  constexpr Node kBits = 14;
  std::mt19937 random(1);
  NetworkBuilder builder(kBits);
  WindowProver windows(builder.network());
  for (int i = 0; i < 200; ++i) {
    const std::uint64_t value = random();
    const Signal row = decode(builder, kBits, value, true);
    CHECK(!windows.proves_equal(row, Signal::constant(false)));
    CHECK(windows.proves_equal(row, decode(builder, kBits, value, false)));
  }
}

}  // namespace bddstream::network::testing
