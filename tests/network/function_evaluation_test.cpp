#include "libcompile/gates/function_evaluation.hpp"

#include <doctest/doctest.h>

#include "tests/network/random_network.hpp"

namespace bddstream::network::testing {

TEST_CASE("gates that are fused and joined for the sweep keep their functions") {
  constexpr Node kVariables = 8;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Network network = random_network(random, kVariables, 20 + seed);
    // With few roots, most gates have few readers and are put off.
    if (seed % 3 != 0) network = cofactor(network, std::span(network.roots).last(2));
    gates::FunctionEvaluation evaluation(
        network, FunctionManager(kVariables, {.always_sweep = seed % 5 != 0}));
    std::vector<Function> roots;
    while (roots.size() < network.roots.size()) roots.push_back(evaluation.next_root());
    for (unsigned row = 0; row < 1 << kVariables; row += 1 + random() % 4) {
      std::vector<bool> values;
      for (Node i = 0; i < kVariables; ++i) values.push_back((row >> i & 1) != 0);
      std::vector<bool> got;
      got.reserve(roots.size());
      for (const Function& root : roots) got.push_back(evaluate(root, values));
      REQUIRE(got == roots_at(network, row));
    }
  }
}

}  // namespace bddstream::network::testing
