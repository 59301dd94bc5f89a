#include "libnetwork/simulation.hpp"

#include <doctest/doctest.h>

#include "tests/network/random_network.hpp"

namespace bddstream::network::testing {

TEST_CASE("simulation agrees with the gates' definitions, and a deciding cube decides") {
  RandomPatterns patterns;
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const Network network = random_network(random, 6, 40);
    std::vector<Block> values(network.size());
    patterns.fill(network, values);
    simulate(network, values);
    for (std::size_t pattern = 0; pattern < Block::kPatterns; pattern += 17) {
      unsigned row = 0;
      for (Node v = 1; v <= 6; ++v) row |= values[v][pattern] ? 1U << (v - 1) : 0;
      const std::size_t root = random() % network.roots.size();
      const bool value = value_of(network.roots[root], values)[pattern];
      CHECK(value == roots_at(network, row)[root]);

      unsigned free = 63;
      for (const Assignment fixed :
           deciding_cube(network, values, pattern, {&network.roots[root], 1})) {
        free &= ~(1U << (fixed.variable - 1));
      }
      for (unsigned flips = free; flips != 0; flips = (flips - 1) & free) {
        REQUIRE(value == roots_at(network, row ^ flips)[root]);
      }
    }
  }
}

}  // namespace bddstream::network::testing
