#include "libproblem/network/netlist.hpp"

#include <stdexcept>
#include <utility>

namespace bddstream::network {

NetId Netlist::add_input(std::string name) {
  if (input_count_ != size()) throw std::logic_error("an input was added after a gate");
  nets_.push_back({Kind::input, false, {}, std::move(name)});
  return input_count_++;
}

NetId Netlist::add(Net gate) {
  if (gate.kind == Kind::input) throw std::logic_error("an input was added as a gate");
  for (const Literal fanin : gate.fanins) {
    if (fanin.net >= size()) throw std::logic_error("a gate was added before its fanin");
  }
  nets_.push_back(std::move(gate));
  return size() - 1;
}

NetId Netlist::add_gate(Kind kind, std::vector<Literal> fanins, std::string name) {
  return add({kind, false, std::move(fanins), std::move(name)});
}

NetId Netlist::add_inverted_gate(Kind kind, std::vector<Literal> fanins, std::string name) {
  return add({kind, true, std::move(fanins), std::move(name)});
}

NetId Netlist::add_constant(bool value, std::string name) {
  return add_gate(value ? Kind::and_gate : Kind::or_gate, {}, std::move(name));
}

void Netlist::add_output(std::string name, NetId net, std::optional<NetId> dont_care) {
  if (net >= size() || dont_care.value_or(net) >= size()) {
    throw std::logic_error("an output was added before its net");
  }
  outputs_.push_back({std::move(name), net, dont_care});
}

std::vector<bool> fanin_cone(const Netlist& netlist, std::span<const NetId> roots) {
  std::vector<bool> in_cone(netlist.size());
  for (const NetId root : roots) in_cone[root] = true;
  for (NetId net = netlist.size(); net-- > 0;) {
    if (!in_cone[net]) continue;
    for (const Literal fanin : netlist[net].fanins) in_cone[fanin.net] = true;
  }
  return in_cone;
}

}  // namespace bddstream::network
