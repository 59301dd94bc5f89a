#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::network::testing {

/// Gates of all kinds, with every fourth as a root.
inline Network random_network(std::mt19937& random, Node variables, unsigned gates) {
  NetworkBuilder builder(variables);
  std::vector<Signal> signals = identity_images(variables);
  std::vector<Signal> roots;
  const auto pick = [&] { return signals[random() % signals.size()] ^ (random() % 2 == 0); };
  for (unsigned i = 0; i < gates; ++i) {
    const Signal a = pick();
    const Signal b = pick();
    const unsigned kind = random() % 6;
    signals.push_back(kind == 0   ? builder.choose(a, b, pick())
                      : kind == 1 ? builder.exclusive_or(a, b)
                                  : builder.conjoin(a, b));
    if (i % 4 == 3) roots.push_back(signals.back());
  }
  return builder.finish(roots);
}

/// The roots' values, from the definition of each gate. Variable v is bit v - 1 of the row.
inline std::vector<bool> roots_at(const Network& network, std::uint64_t row) {
  std::vector<bool> values = {false};
  const auto value = [&](Signal signal) { return values[signal.node()] != signal.negated(); };
  for (Node i = 0; i < network.variables; ++i) values.push_back((row >> i & 1) != 0);
  for (const Gate& gate : network.gates) {
    const auto [a, b, c] = gate.operands;
    values.push_back(gate.op == Op::conjunction ? value(a) && value(b)
                     : gate.op == Op::parity    ? value(a) != value(b)
                                                : value(value(a) ? b : c));
  }
  std::vector<bool> roots;
  roots.reserve(network.roots.size());
  for (const Signal root : network.roots) roots.push_back(value(root));
  return roots;
}

}  // namespace bddstream::network::testing
