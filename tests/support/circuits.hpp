#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "libformats/circuit/read.hpp"
#include "libnetwork/netlist.hpp"
#include "tests/support/simulate.hpp"

namespace bddstream::testing {

inline network::Netlist bench(std::string text) {
  Input input = Input::from_string(std::move(text));
  return circuit::read_circuit(input).netlist;
}

/// Gates of up to four fanins, mostly among the latest nets, so that they reconverge. The last four
/// nets are the outputs.
inline network::Netlist random_netlist(unsigned inputs, unsigned gates, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  network::Netlist netlist;
  for (unsigned i = 0; i < inputs; ++i) netlist.add_input("i" + std::to_string(i));
  while (netlist.size() < inputs + gates) {
    network::Net gate;
    gate.kind = static_cast<network::Kind>(1 + random() % 3);
    gate.inverted = random() % 2 != 0;
    gate.fanins.resize(random() % 8 == 0 ? random() % 5 : 2);
    for (auto& fanin : gate.fanins) {
      const unsigned reach = random() % 3 == 0 ? netlist.size() : std::min(netlist.size(), 5U);
      fanin = {static_cast<network::NetId>(netlist.size() - 1 - random() % reach),
               random() % 2 != 0};
    }
    netlist.add(gate);
  }
  for (unsigned i = 1; i <= 4; ++i) netlist.add_output("o" + std::to_string(i), netlist.size() - i);
  return netlist;
}

inline std::vector<network::NetId> output_nets(const network::Netlist& netlist) {
  std::vector<network::NetId> nets;
  for (const auto& port : netlist.outputs()) nets.push_back(port.net);
  return nets;
}

/// By plain simulation. Input 0 is the highest bit of the row number.
inline std::vector<bool> truth_table_of(const network::Netlist& netlist, network::NetId net) {
  const unsigned inputs = netlist.input_count();
  std::vector<bool> table(std::size_t{1} << inputs);
  for (std::size_t first = 0; first < table.size(); first += 64) {
    std::vector<network::Word> words(inputs);
    for (unsigned i = 0; i < inputs; ++i) {
      for (unsigned bit = 0; bit < 64; ++bit)
        words[i] |= ((first + bit) >> (inputs - 1 - i) & 1) << bit;
    }
    const network::Word values = network::simulate(netlist, words)[net];
    for (unsigned bit = 0; bit < 64 && first + bit < table.size(); ++bit) {
      table[first + bit] = (values >> bit & 1) != 0;
    }
  }
  return table;
}

}  // namespace bddstream::testing
