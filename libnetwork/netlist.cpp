#include "libnetwork/netlist.hpp"

#include <stdexcept>
#include <utility>

#include "bddstream/text.hpp"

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

NetId Netlist::add_constant(bool value, std::string name) {
  return add_gate(value ? Kind::and_gate : Kind::or_gate, {}, std::move(name));
}

void Netlist::add_output(std::string name, NetId net, std::optional<NetId> dont_care, Role role) {
  if (net >= size() || dont_care.value_or(net) >= size()) {
    throw std::logic_error("an output was added before its net");
  }
  outputs_.push_back({std::move(name), net, dont_care, role});
}

void Netlist::add_latch(CutLatch latch) {
  if (latch.state >= input_count_ || latch.next >= outputs_.size()) {
    throw std::logic_error("a latch was added before its ports");
  }
  outputs_[latch.next].role = Role::next_state;
  latches_.push_back(std::move(latch));
}

std::vector<std::string> input_names(const Netlist& netlist) {
  std::vector<std::string> names;
  for (const Net& input : netlist.inputs()) names.push_back(input.name);
  return names;
}

std::vector<NetId> output_and_dont_care_nets(const Netlist& netlist) {
  std::vector<NetId> nets;
  for (const Port& port : netlist.outputs()) {
    nets.insert(nets.end(), {port.net, port.dont_care.value_or(port.net)});
  }
  return nets;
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

std::vector<bool> fanout_cone(const Netlist& netlist, std::span<const NetId> sources) {
  std::vector<bool> in_cone(netlist.size());
  if (sources.empty()) return in_cone;
  for (const NetId source : sources) in_cone[source] = true;
  for (NetId net = netlist.input_count(); net < netlist.size(); ++net) {
    for (const Literal fanin : netlist[net].fanins) {
      if (in_cone[fanin.net]) in_cone[net] = true;
    }
  }
  return in_cone;
}

std::vector<bool> clock_tree(const Netlist& netlist) {
  std::vector<NetId> clocks;
  for (const CutLatch& latch : netlist.latches()) {
    if (latch.clock_net) clocks.push_back(*latch.clock_net);
  }
  if (clocks.empty()) return std::vector<bool>(netlist.size());
  std::vector<NetId> data = output_and_dont_care_nets(netlist);
  for (const CutLatch& latch : netlist.latches()) data.push_back(latch.state);
  const std::vector<bool> feeds_data = fanin_cone(netlist, data);
  std::vector<bool> result = fanin_cone(netlist, clocks);
  const std::vector<bool> is_downstream = fanout_cone(netlist, clocks);  // Of the traced clocks.
  for (NetId net = 0; net < result.size(); ++net) {
    result[net] = (result[net] || is_downstream[net]) && !feeds_data[net];
  }
  return result;
}

std::vector<bool> only_clocks(const Netlist& netlist) {
  std::vector<bool> result = clock_tree(netlist);
  result.resize(netlist.input_count());
  return result;
}

std::vector<std::vector<std::string>> other_names(const Netlist& netlist, bool complemented) {
  std::vector<std::vector<std::string>> names(netlist.latches().size());
  std::vector<std::vector<std::string>*> names_of(netlist.size());
  std::vector<bool> is_complement(netlist.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const NetId state = netlist.latches()[i].state;
    names_of[state] = &names[i];
    const auto words = split_words(netlist[state].name);
    if (words.size() > 1 && !complemented) names[i].assign(words.begin(), words.end());
  }
  for (NetId net = netlist.input_count(); net < netlist.size(); ++net) {
    const Net& gate = netlist[net];
    if (gate.fanins.size() != 1) continue;
    const Literal source = gate.fanins[0];
    names_of[net] = names_of[source.net];
    is_complement[net] = is_complement[source.net] != (gate.inverted != source.negated);
    if (names_of[net] != nullptr && !gate.name.empty() && is_complement[net] == complemented) {
      names_of[net]->push_back(gate.name);
    }
  }
  return names;
}

}  // namespace bddstream::network
