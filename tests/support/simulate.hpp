#pragma once

// Plain simulation of a netlist as it was read, against which the product's methods are tested.

#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::network {

/// The values of one net under 64 input patterns, one in each bit.
using Word = std::uint64_t;

/// The value of a gate, given that of each fanin's net.
inline Word evaluate(const Net& gate, std::span<const Word> fanins) {
  Word result = gate.kind == Kind::and_gate ? ~Word{0} : 0;
  for (std::size_t i = 0; i < fanins.size(); ++i) {
    const Word value = gate.fanins[i].negated ? ~fanins[i] : fanins[i];
    result = gate.kind == Kind::and_gate  ? result & value
             : gate.kind == Kind::or_gate ? result | value
                                          : result ^ value;
  }
  return gate.inverted ? ~result : result;
}

/// The values of all nets, given one for each input.
inline std::vector<Word> simulate(const Netlist& netlist, std::span<const Word> inputs) {
  if (inputs.size() != netlist.input_count()) throw std::logic_error("one value for each input");
  std::vector<Word> values(inputs.begin(), inputs.end());
  std::vector<Word> fanins;
  for (const Net& gate : netlist.nets().subspan(inputs.size())) {
    fanins.clear();
    for (const Literal fanin : gate.fanins) fanins.push_back(values[fanin.net]);
    values.push_back(evaluate(gate, fanins));
  }
  return values;
}

/// The same for a single pattern.
inline std::vector<bool> simulate(const Netlist& netlist, const std::vector<bool>& inputs) {
  const std::vector<Word> words(inputs.begin(), inputs.end());
  std::vector<bool> values;
  values.reserve(netlist.size());
  for (const Word word : simulate(netlist, words)) values.push_back((word & 1) != 0);
  return values;
}

}  // namespace bddstream::network
