#include "libcompile/counting/model_count.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>

#include "libnetwork/lower.hpp"
#include "tests/support/circuits.hpp"

namespace bddstream::solve::test {
namespace {

using network::Signal;

struct Counted {
  bool finished = false;
  std::map<std::size_t, counting::ModelCount> by_root;
};

Counted count_all(const network::Network& network, const counting::CountOptions& options) {
  Counted counted;
  const auto report = [&](std::size_t root, const counting::ModelCount& models) {
    CHECK(counted.by_root.emplace(root, models).second);
    return true;
  };
  counted.finished = static_cast<bool>(count_models(network, options, report));
  return counted;
}

/// One bit of the product of two words, the first above the second and each lowest bit first.
network::Network product_bit(unsigned bits, unsigned bit) {
  network::NetworkBuilder builder(2 * bits);
  std::vector<Signal> sum(2 * bits);
  for (unsigned i = 0; i < bits; ++i) {
    Signal carry;
    for (unsigned j = 0; j < bits; ++j) {
      const Signal term = builder.conjoin(Signal(1 + i), Signal(1 + bits + j));
      const Signal digit = builder.exclusive_or({sum[i + j], term, carry});
      carry = builder.majority(std::exchange(sum[i + j], digit), term, carry);
    }
    sum[i + bits] = carry;
  }
  return builder.finish({&sum[bit], 1});
}

}  // namespace

TEST_CASE("a model count agrees with brute force wherever memory ends") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    const auto netlist = testing::random_netlist(1 + seed % 14, 20 + seed, seed);
    const auto nets = testing::output_nets(netlist);
    const std::size_t nodes = std::array<std::size_t, 3>{0, 30, sbdd::kNoNodeLimit}[seed % 3];
    const Counted counted = count_all(network::lower(netlist, nets),
                                      {order::random_order(netlist, seed), seed % 2 == 0, nodes});
    REQUIRE(counted.by_root.size() == nets.size());
    for (const auto& [root, models] : counted.by_root) {
      CHECK(models.at_least ==
            std::ranges::count(testing::truth_table_of(netlist, nets[root]), true));
      CHECK(models.at_most == models.at_least);
      if (models.at_least != 0) CHECK(network::simulate(netlist, models.example)[nets[root]]);
    }
  }
}

TEST_CASE("a multiplier is counted by its table, and with too few steps gets true bounds") {
  constexpr unsigned kBits = 12;
  unsigned ones = 0;
  for (unsigned ab = 0; ab < 1U << 2 * kBits; ++ab)
    ones += (ab >> kBits) * (ab % (1 << kBits)) >> kBits & 1;
  const network::Network network = product_bit(kBits, kBits);
  counting::CountOptions options;
  for (unsigned v = 2 * kBits; v-- > 0;) options.order.push_back(v);

  const Counted whole = count_all(network, options);
  CHECK(whole.finished);
  CHECK(whole.by_root.at(0).at_least == ones);
  std::array<unsigned, 2> words = {};
  for (unsigned v = 0; v < 2 * kBits; ++v)
    words[v / kBits] |= unsigned{whole.by_root.at(0).example[v]} << v % kBits;
  CHECK((words[0] * words[1] >> kBits & 1) == 1);

  unsigned bounded = 0;
  for (options.steps = 100'000; options.steps <= 400'000; options.steps += 60'000) {
    const Counted part = count_all(network, options);
    if (part.finished || part.by_root.empty()) continue;
    ++bounded;
    CHECK(part.by_root.at(0).at_least <= ones);
    CHECK(part.by_root.at(0).at_most >= ones);
  }
  CHECK(bounded > 0);
}

}  // namespace bddstream::solve::test
