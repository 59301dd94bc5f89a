#include "libproblem/test_patterns/fault_network.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "bddstream/stop.hpp"

namespace bddstream::test_patterns {
namespace {

using network::Kind;
using network::NetId;
using network::Network;
using network::Node;
using network::Op;
using network::Signal;

class LineLowering {
 public:
  LineLowering(const Wiring& wiring, std::span<const FaultClass> classes, Network& network)
      : wiring_(wiring),
        netlist_(wiring.netlist()),
        network_(network),
        nets_(netlist_.size()),
        fault_free_(netlist_.size()) {
    network.variables = netlist_.input_count();
    for (const FaultClass& faults : classes) {
      if (faults[0].line.place != Line::Place::stem) branches_[key(faults[0].line)] = {};
    }
    add_dont_care_logic();
    for (NetId net = 0; net < netlist_.size(); ++net) {
      throw_if_stop_requested();
      if (net < network.variables) {
        nets_[net] = buffer(Signal(net + 1));
      } else if (wiring.is_source_net(net)) {
        add_source_gate(net);
      }
    }
    add_roots();
  }

  [[nodiscard]] Signal signal(const Line& line) const {
    return line.place == Line::Place::stem ? nets_[line.net] : branches_.at(key(line));
  }

 private:
  using Key = std::tuple<Line::Place, NetId, std::uint32_t>;

  static Key key(const Line& line) { return {line.place, line.gate, line.index}; }

  Signal add(Op op, Signal a, Signal b) {
    network_.gates.push_back({op, {a, b}});
    return Signal(network_.size() - 1);
  }

  Signal buffer(Signal signal) { return add(Op::conjunction, signal, Signal::constant(true)); }

  /// A branch needs a node only if it has a fault.
  Signal branch(const Line& line) {
    const auto found = branches_.find(key(line));
    return found == branches_.end() ? nets_[line.net] : found->second = buffer(nets_[line.net]);
  }

  /// The result is a new node. `fanin(i)` gives the net at the gate's fanin i.
  template <class Fanin>
  Signal add_gate(const network::Net& gate, Fanin fanin) {
    const bool is_or = gate.kind == Kind::or_gate;
    const Op op = gate.kind == Kind::xor_gate ? Op::parity : Op::conjunction;
    std::vector<Signal> queue;
    for (std::size_t i = 0; i < gate.fanins.size(); ++i) {
      queue.push_back(fanin(i) ^ (gate.fanins[i].negated != is_or));
    }
    while (queue.size() < 2) queue.push_back(Signal::constant(op == Op::conjunction));
    for (std::size_t i = 0; i + 1 < queue.size(); i += 2) {
      queue.push_back(add(op, queue[i], queue[i + 1]));
    }
    return queue.back() ^ (gate.inverted != is_or);
  }

  // Other gates may share this one's parts, as the outputs of a PLA share cubes. They must not see
  // its pins, so each gate gets its own copy.
  void add_source_gate(NetId gate) {
    const std::vector<NetId> nets = wiring_.pins(gate);
    std::vector<Signal> pins;
    for (std::uint32_t i = 0; i < nets.size(); ++i) {
      pins.push_back(branch({nets[i], Line::Place::pin, gate, i}));
    }
    const bool is_simple = wiring_.is_simple(gate);
    for (const NetId part : wiring_.parts(gate)) {
      nets_[part] = add_gate(netlist_[part], [&](std::size_t i) {
        const NetId net = netlist_[part].fanins[i].net;
        if (!wiring_.is_source_net(net)) return nets_[net];
        return pins[is_simple ? i : std::ranges::lower_bound(nets, net) - nets.begin()];
      });
    }
  }

  void add_dont_care_logic() {
    std::vector<NetId> dont_cares;
    for (const network::Port& port : netlist_.outputs()) {
      if (port.dont_care) dont_cares.push_back(*port.dont_care);
    }
    const std::vector<bool> is_needed = fanin_cone(netlist_, dont_cares);
    for (NetId net = 0; net < netlist_.size(); ++net) {
      if (!is_needed[net]) continue;
      const auto fanin = [&](std::size_t i) { return fault_free_[netlist_[net].fanins[i].net]; };
      fault_free_[net] =
          net < network_.variables ? Signal(net + 1) : add_gate(netlist_[net], fanin);
    }
  }

  void add_roots() {
    std::uint32_t index = 0;
    for (const network::Port& port : netlist_.outputs()) {
      const Signal value = branch({port.net, Line::Place::port, 0, index++});
      network_.roots.push_back(
          port.dont_care ? add(Op::conjunction, value, ~fault_free_[*port.dont_care]) : value);
    }
  }

  const Wiring& wiring_;
  const network::Netlist& netlist_;
  Network& network_;
  std::vector<Signal> nets_;
  std::vector<Signal> fault_free_;  // The copy that feeds the don't cares.
  std::map<Key, Signal> branches_;
};

}  // namespace

FaultNetwork::FaultNetwork(const Wiring& wiring, std::span<const FaultClass> classes) {
  const LineLowering lines(wiring, classes, network_);
  for (const FaultClass& faults : classes) {
    sites_.push_back(lines.signal(faults[0].line) ^ faults[0].stuck_at);
  }
  is_root_.resize(network_.size());
  for (const Signal root : network_.roots) is_root_[root.node()] = true;
  find_readers();
  find_dominators();
}

void FaultNetwork::find_readers() {
  readers_ = detail::Lists<Node>(network_.size(), [&](auto add) {
    std::vector<bool> leads_to_root = is_root_;
    for (Node node = network_.size() - 1; network_.is_gate(node); --node) {
      if (!leads_to_root[node]) continue;
      for (const Signal fanin : network_.gate(node).fanins()) {
        leads_to_root[fanin.node()] = true;
        if (!fanin.is_constant()) add(fanin.node(), node);
      }
    }
  });
}

// A node's dominator is where the dominator chains of its readers meet.
void FaultNetwork::find_dominators() {
  const Node none = network_.size();
  dominators_.assign(none, none);
  for (Node node = none; node-- > 0;) {
    if (is_root(node) || readers(node).empty()) continue;
    Node meeting = readers(node).front();
    for (Node other : readers(node)) {
      while (other != meeting) {
        Node& earlier = other < meeting ? other : meeting;
        earlier = dominators_[earlier];
      }
    }
    dominators_[node] = meeting;
  }
}

std::vector<Node> FaultNetwork::fanout_cone(Node node) const {
  std::vector<bool> is_reached(network_.size());
  is_reached[node] = true;
  std::vector<Node> cone;
  for (; node < network_.size(); ++node) {
    if (!is_reached[node]) continue;
    cone.push_back(node);
    for (const Node reader : readers(node)) is_reached[reader] = true;
  }
  return cone;
}

}  // namespace bddstream::test_patterns
