#include "libproblem/reach/machine.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "bddstream/error.hpp"
#include "libproblem/network/cone_walk.hpp"
#include "libproblem/network/lower.hpp"

namespace bddstream::reach {
namespace {

using network::Latch;
using network::NetId;
using network::Netlist;
using network::Network;
using network::NetworkBuilder;
using network::Port;
using network::Role;
using network::Trigger;

std::vector<Port> ports_in_role(const Netlist& netlist, Role role) {
  std::vector<Port> ports(netlist.outputs().begin(), netlist.outputs().end());
  std::erase_if(ports, [&](const Port& port) { return port.role != role; });
  return ports;
}

/// All nets of a netlist, in a builder that can go on from them.
class LoweredNets {
 public:
  explicit LoweredNets(const Netlist& netlist)
      : builder(netlist.input_count()), signals_(netlist.size()) {
    std::vector<NetId> nets;
    for (const Port& port : netlist.outputs()) {
      nets.insert(nets.end(), {port.net, port.dont_care.value_or(port.net)});
    }
    const Network lowered = network::lower(netlist, nets);
    std::vector<Signal> images = network::identity_images(lowered.variables);
    for (const network::Gate& gate : lowered.gates) images.push_back(builder.copy(gate, images));
    for (std::size_t i = 0; i < nets.size(); ++i) {
      signals_[nets[i]] = image_of(lowered.roots[i], images);
    }
  }

  /// True where the port is sure to be.
  Signal of(const Port& port) {
    const Signal value = signals_[port.net];
    return port.dont_care ? builder.conjoin(value, ~signals_[*port.dont_care]) : value;
  }

  std::vector<Signal> of(const std::vector<Port>& ports) {
    std::vector<Signal> signals;
    signals.reserve(ports.size());
    for (const Port& port : ports) signals.push_back(of(port));
    return signals;
  }

  NetworkBuilder builder;

 private:
  std::vector<Signal> signals_;
};

/// A machine in a builder, with node n replaced by equals[n] if those are given.
struct Copy {
  Copy(const Machine& machine, std::span<const Signal> equals)
      : builder(machine.network.variables),
        roots(machine.network.roots),
        latches(machine.network.latches) {
    const Network& source = machine.network;
    std::vector<Signal> images;
    for (Node node = 0; node < source.size(); ++node) {
      if (!equals.empty() && equals[node].node() != node) {
        images.push_back(image_of(equals[node], images));
      } else {
        images.push_back(source.is_gate(node) ? builder.copy(source.gate(node), images)
                                              : Signal(node));
      }
    }
    for (Signal& root : roots) root = image_of(root, images);
    for (Latch& latch : latches) latch.next = image_of(latch.next, images);
  }

  NetworkBuilder builder;
  std::vector<Signal> roots;
  std::vector<Latch> latches;
};

/// The latches that the roots depend on, nearest first.
std::vector<Latch> latches_behind(const Network& network, std::vector<Signal> roots,
                                  std::span<const Latch> latches) {
  std::vector<const Latch*> latch_at(network.size());
  for (const Latch& latch : latches) latch_at[latch.state] = &latch;
  std::vector<Latch> found;
  std::vector<bool> seen(network.size());
  std::vector<Node> path;
  const auto is_waiting = [&](Node node) { return !seen[node]; };
  for (std::size_t i = 0; i < roots.size(); ++i) {
    visit_fanins_first(network, roots[i].node(), path, is_waiting, [&](Node node) {
      seen[node] = true;
      if (latch_at[node] == nullptr) return;
      found.push_back(*latch_at[node]);
      roots.push_back(latch_at[node]->next);
    });
  }
  return found;
}

}  // namespace

void require_one_clock(const Netlist& netlist, const std::string& file) {
  const auto name = [&](const auto& latch) { return quote(netlist[latch.state].name); };
  const auto edge = [&](const auto& latch) {
    return name(latch) +
           (latch.trigger == Trigger::falling ? " on the falling" : " on the rising") +
           " edge of " + quote(latch.clock);
  };
  const auto latches = netlist.latches();
  const auto first = std::ranges::find_if(
      latches, [](const auto& latch) { return latch.trigger != Trigger::unstated; });
  for (const auto& latch : latches) {
    if (latch.trigger == Trigger::level) {
      throw Error(
          file + ": " + name(latch) +
          " is a transparent latch; only flip-flops on one edge of one clock are supported");
    }
    if (latch.trigger == Trigger::unstated) continue;
    if (latch.clock_net >= netlist.input_count()) {
      throw Error(file + ": a clock that comes from a gate is not supported: " + edge(latch) +
                  "; give the flip-flop an enable instead");
    }
    if (latch.trigger != first->trigger || latch.clock != first->clock) {
      throw Error(file + ": several clocks are not supported: " + edge(*first) + ", and " +
                  edge(latch));
    }
  }
}

std::vector<Port> properties(const Netlist& netlist) {
  std::vector<Port> bad = ports_in_role(netlist, Role::bad_state);
  return bad.empty() ? ports_in_role(netlist, Role::output) : bad;
}

Machine make_machine(const Netlist& netlist, const std::string& file) {
  require_one_clock(netlist, file);
  LoweredNets nets(netlist);
  const std::vector roots{nets.builder.disjoin(nets.of(properties(netlist))),
                          nets.builder.conjoin(nets.of(ports_in_role(netlist, Role::constraint)))};
  std::vector<Latch> latches;
  for (const auto& latch : netlist.latches()) {
    latches.push_back({latch.state + 1, nets.of(netlist.outputs()[latch.next]), latch.reset});
  }
  return {nets.builder.finish(roots, latches)};
}

std::vector<std::size_t> failing_properties(const Netlist& netlist,
                                            const network::Pattern& values) {
  LoweredNets nets(netlist);
  const std::vector<Signal> signals = nets.of(properties(netlist));
  const std::vector<network::Block> blocks = simulate(nets.builder.network(), values);
  std::vector<std::size_t> failing;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (value_of(signals[i], blocks).any()) failing.push_back(i);
  }
  return failing;
}

Machine cone_of_influence(const Machine& machine, std::span<const Signal> equals) {
  const Copy copy(machine, equals);
  return {copy.builder.finish(copy.roots,
                              latches_behind(copy.builder.network(), copy.roots, copy.latches))};
}

Machine without_properties(const Machine& machine) {
  const Copy copy(machine, {});
  return {copy.builder.finish(std::array{Signal::constant(false), copy.roots[1]}, copy.latches)};
}

network::Cube reset_cube(const Machine& machine) {
  network::Cube cube;
  for (const Latch& latch : machine.latches()) {
    if (latch.reset) cube.push_back({latch.state, *latch.reset});
  }
  return cube;
}

std::vector<const Latch*> latches_by_node(const Machine& machine) {
  std::vector<const Latch*> latches(machine.network.size());
  for (const Latch& latch : machine.latches()) latches[latch.state] = &latch;
  return latches;
}

Trace replay(const Machine& machine, Trace trace) {
  std::vector<network::Block> before;
  for (network::Pattern& step : trace) {
    for (const auto& [state, next, reset] : machine.latches()) {
      step[state - 1] =
          before.empty() ? reset.value_or(step[state - 1]) : value_of(next, before)[0];
    }
    before = simulate(machine.network, step);
    assert(value_of(machine.allowed(), before)[0]);
  }
  assert(value_of(machine.bad(), before)[0]);
  return trace;
}

}  // namespace bddstream::reach
