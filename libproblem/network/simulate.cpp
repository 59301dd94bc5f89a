#include "libproblem/network/simulate.hpp"

#include <stdexcept>

namespace bddstream::network {

Word evaluate(const Net& gate, std::span<const Word> fanins) {
  Word result = gate.kind == Kind::and_gate ? ~Word{0} : 0;
  for (std::size_t i = 0; i < fanins.size(); ++i) {
    const Word value = gate.fanins[i].negated ? ~fanins[i] : fanins[i];
    if (gate.kind == Kind::and_gate) {
      result &= value;
    } else if (gate.kind == Kind::or_gate) {
      result |= value;
    } else {
      result ^= value;
    }
  }
  return gate.inverted ? ~result : result;
}

std::vector<Word> simulate(const Netlist& netlist, std::span<const Word> inputs) {
  if (inputs.size() != netlist.input_count()) {
    throw std::logic_error("simulation needs one value for each input");
  }
  std::vector<Word> values(inputs.begin(), inputs.end());
  values.resize(netlist.size());
  std::vector<Word> fanins;
  for (NetId net = netlist.input_count(); net < netlist.size(); ++net) {
    fanins.clear();
    for (const Literal fanin : netlist[net].fanins) fanins.push_back(values[fanin.net]);
    values[net] = evaluate(netlist[net], fanins);
  }
  return values;
}

std::vector<bool> simulate(const Netlist& netlist, const std::vector<bool>& inputs) {
  const std::vector<Word> words(inputs.begin(), inputs.end());
  std::vector<bool> values;
  values.reserve(netlist.size());
  for (const Word word : simulate(netlist, words)) values.push_back((word & 1) != 0);
  return values;
}

}  // namespace bddstream::network
