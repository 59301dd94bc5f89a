#pragma once

#include <bit>
#include <random>
#include <string>
#include <vector>

#include "libcompile/counting/finding.hpp"
#include "tests/support/simulate.hpp"

namespace bddstream::testing {

using network::Kind;
using network::Net;
using network::NetId;
using network::Netlist;
using network::Word;

/// Six inputs have 64 patterns, so one word of simulation is a whole truth table.
inline const std::vector<Word> kAllPatterns{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                            0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                            0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};

/// Has constants, repeated fanins, shared nameless nets, dead gates and, in half, don't cares.
inline Netlist random_circuit(std::mt19937& random, NetId size = 24) {
  Netlist netlist;
  while (netlist.size() < kAllPatterns.size()) {
    netlist.add_input('x' + std::to_string(netlist.size()));
  }
  const auto recent_net = [&] {
    return static_cast<NetId>(netlist.size() - 1 - random() % (1 + random() % netlist.size()));
  };
  while (netlist.size() < size) {
    Net gate{static_cast<Kind>(1 + random() % 3), random() % 2 == 0, {}, {}};
    gate.fanins.resize(random() % 20 == 0 ? 0 : 1 + random() % 3);
    for (network::Literal& fanin : gate.fanins) fanin = {recent_net(), random() % 4 == 0};
    if (random() % 4 != 0) gate.name = 'g' + std::to_string(netlist.size());
    netlist.add(gate);
  }
  const bool has_dont_cares = random() % 2 == 0;
  for (const char* name : {"p", "q", "r"}) {
    std::optional<NetId> dont_care;
    if (has_dont_cares && random() % 2 == 0) dont_care = recent_net();
    netlist.add_output(name, recent_net(), dont_care);
  }
  return netlist;
}

inline Word table_of(const network::Cube& cube) {
  Word table = ~Word{0};
  for (const network::Assignment fixed : cube) {
    table &= kAllPatterns[fixed.variable - 1] ^ (fixed.value ? 0 : ~Word{0});
  }
  return table;
}

inline Word cared_for(const network::Port& port, const std::vector<Word>& values) {
  return port.dont_care ? ~values[*port.dont_care] : ~Word{0};
}

/// Whether the finding has the table's count, and one of its patterns if there is any.
inline bool describes(const counting::Finding& finding, Word table) {
  if (!finding.count || *finding.count != std::popcount(table)) return false;
  if (!finding.example) return table == 0;
  for (std::size_t i = 0; i < kAllPatterns.size(); ++i) {
    table &= finding.example->at(i) ? kAllPatterns[i] : ~kAllPatterns[i];
  }
  return table != 0;
}

/// Every third case cannot start in memory, and every third runs out of it part of the way.
inline counting::CountOptions options_for(const Netlist& netlist, unsigned seed) {
  return {order::random_order(netlist, seed), seed % 2 == 0,
          seed % 3 == 0 ? sbdd::kNoNodeLimit : (seed % 3 - 1) * 60};
}

}  // namespace bddstream::testing
