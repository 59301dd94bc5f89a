#include <algorithm>
#include <memory_resource>
#include <unordered_map>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "libformats/circuit/module.hpp"
#include "libformats/circuit/unknowns.hpp"

namespace bddstream::circuit {
namespace {

/// Hands out names unchanged, but a second "a" as "a#2".
class UniqueNames {
 public:
  explicit UniqueNames(std::size_t expected) { uses_.reserve(expected); }

  std::string claim(const std::string& name) {
    std::string unique = name;
    while (!uses_.try_emplace(unique, 1).second) {
      unique = name + "#" + std::to_string(++uses_[name]);
    }
    return unique;
  }

 private:
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_map<std::string, std::uint32_t> uses_{&arena_};
};

class Elaborator {
 public:
  Elaborator(Module module, const std::string& file)
      : module_(std::move(module)),
        file_(file),
        nodes_(module_.wires.size()),
        net_names_(nodes_.size()) {}

  Circuit run() {
    cut_latches();
    check_port_counts();
    for (const Module::Terminal& input : module_.inputs) {
      Node& node = define(input.signal, input.line);
      node.state = State::placed;
      node.net = circuit_.netlist.add_input(net_names_.claim(module_.wires[input.signal].name));
    }
    for (Module::Gate& gate : module_.gates) define(gate.output, gate.line).gate = &gate;
    for (const Module::Gate& gate : module_.gates) {
      if (!module_.wires[gate.output].hidden) place(gate.output, gate.line);
    }
    add_outputs();
    add_latches();
    if (left_out_ > 0) {
      notice("left out " + std::to_string(left_out_) +
             " unused gate(s) that read nets with no driver");
    }
    return std::move(circuit_);
  }

 private:
  enum class State : std::uint8_t { undefined, defined, on_path, placed, floating };

  struct Node {
    State state = State::undefined;
    NetId net = 0;  ///< Once placed; for a floating node, the undriven signal that is to blame.
    Module::Gate* gate = nullptr;
    std::uint64_t line = 0;  ///< Of the definition, or else of the first use.
  };

  void notice(const std::string& text) { circuit_.notices.push_back(file_ + ": " + text); }

  [[nodiscard]] std::string describe(WireId signal) const {
    const std::string& name = module_.wires[signal].name;
    return name.empty() ? "an expression" : quote(name);
  }

  void cut_latches() {
    for (const Module::Latch& latch : module_.latches) {
      const std::string name = module_.wires[latch.state].name + ".next";
      module_.inputs.push_back({latch.state, latch.line});
      module_.outputs.push_back({latch.next, latch.line, name, latch.dont_care});
    }
  }

  void check_port_counts() const {
    for (const auto* ports : {&module_.inputs, &module_.outputs}) {
      if (ports->size() <= kMostPorts) continue;
      throw error_at_line(file_, (*ports)[kMostPorts].line,
                          "over the limit of " + std::to_string(kMostPorts) + " inputs or outputs");
    }
  }

  Node& define(WireId signal, std::uint64_t line) {
    Node& node = nodes_[signal];
    if (node.state != State::undefined) {
      throw error_at_line(file_, std::max(line, node.line),
                          describe(signal) + " is defined twice, first on line " +
                              std::to_string(std::min(line, node.line)));
    }
    node.state = State::defined;
    node.line = line;
    return node;
  }

  // Depth first with a stack of its own, since a chain of gates can be millions long.
  void place(WireId root, std::uint64_t line) {
    enter(root, line);
    while (!path_.empty()) {
      auto& [signal, next_fanin] = path_.back();
      const Module::Gate& gate = *nodes_[signal].gate;
      if (next_fanin < gate.fanins.size()) {
        enter(gate.fanins[next_fanin++].net, gate.line);
      } else {
        finish(signal);
        path_.pop_back();
      }
    }
  }

  void enter(WireId signal, std::uint64_t used_on) {
    Node& node = nodes_[signal];
    if (node.state == State::on_path) throw loop_through(signal);
    if (node.state == State::undefined) {
      node = {State::floating, signal, nullptr, used_on};
    } else if (node.state == State::defined) {
      node.state = State::on_path;
      path_.emplace_back(signal, 0);
    }
  }

  void finish(WireId signal) {
    throw_if_stop_requested();
    Node& node = nodes_[signal];
    const Module::Wire& wire = module_.wires[signal];
    for (Literal& fanin : node.gate->fanins) {
      const Node& source = nodes_[fanin.net];
      if (source.state == State::floating) {
        node.state = State::floating;
        node.net = source.net;
        left_out_ += wire.hidden ? 0 : 1;
        return;
      }
      fanin.net = source.net;
    }
    node.state = State::placed;
    node.net =
        circuit_.netlist.add({node.gate->kind, node.gate->inverted, std::move(node.gate->fanins),
                              wire.hidden ? std::string() : net_names_.claim(wire.name)});
  }

  [[nodiscard]] Error loop_through(WireId signal) const {
    constexpr std::size_t kMostShown = 8;
    std::string loop = describe(signal);
    std::size_t length = 0;
    for (auto step = path_.rbegin(); step->first != signal; ++step) {
      if (module_.wires[step->first].name.empty() || ++length > kMostShown) continue;
      loop += " -> " + (length < kMostShown ? describe(step->first) : "...");
    }
    return error_at_line(file_, nodes_[signal].line,
                         "combinational loop: " + loop + " -> " + describe(signal));
  }

  NetId driven_net(WireId signal, std::uint64_t line) {
    place(signal, line);
    const Node& node = nodes_[signal];
    if (node.state == State::placed) return node.net;
    throw error_at_line(file_, nodes_[node.net].line,
                        describe(node.net) + " is used, but is no input and has no driver");
  }

  void add_outputs() {
    std::vector<NetId> nets;
    for (const Module::Terminal& port : module_.outputs) {
      nets.push_back(driven_net(port.signal, port.line));
    }
    const std::vector<std::optional<NetId>> unknown =
        add_unknown_conditions(circuit_.netlist, unknown_nets(), nets);
    UniqueNames names(nets.size());
    for (std::size_t i = 0; i < nets.size(); ++i) {
      const Module::Terminal& port = module_.outputs[i];
      const std::string& name = port.name.empty() ? module_.wires[port.signal].name : port.name;
      circuit_.netlist.add_output(names.claim(name), nets[i], dont_care(port, unknown[i]),
                                  port.role);
    }
    if (const auto count = std::ranges::count_if(unknown, &std::optional<NetId>::has_value)) {
      notice("an x reaches " + std::to_string(count) +
             " output(s), which may have either value where it does");
    }
  }

  [[nodiscard]] std::vector<NetId> unknown_nets() const {
    std::vector<NetId> nets;
    for (const WireId wire : module_.unknowns) {
      if (nodes_[wire].state == State::placed) nets.push_back(nodes_[wire].net);
    }
    return nets;
  }

  std::optional<NetId> dont_care(const Module::Terminal& port, std::optional<NetId> unknown) {
    if (!port.dont_care) return unknown;
    const NetId stated = driven_net(*port.dont_care, port.line);
    return unknown ? circuit_.netlist.add_gate(Kind::or_gate, {{stated}, {*unknown}}) : stated;
  }

  /// What a wire is a copy of, or the complement of a copy of. Nothing if it has no driver.
  std::optional<Literal> origin(Literal wire, std::uint64_t line) {
    place(wire.net, line);
    if (nodes_[wire.net].state != State::placed) return std::nullopt;
    const Netlist& netlist = circuit_.netlist;
    while (origins_.size() < netlist.size()) {
      Literal source{static_cast<NetId>(origins_.size())};
      if (const Net& gate = netlist[source.net]; gate.fanins.size() == 1) {
        source = origins_[gate.fanins[0].net];
        source.negated ^= gate.inverted != gate.fanins[0].negated;
      }
      origins_.push_back(source);
    }
    const Literal source = origins_[nodes_[wire.net].net];
    return wire.negated ? ~source : source;
  }

  bool is_tied_low(Literal wire, std::uint64_t line) {
    const std::optional<Literal> source = origin(wire, line);
    if (!source) return false;
    const Net& net = circuit_.netlist[source->net];
    return net.kind != Kind::input && net.fanins.empty() &&
           (net.kind == Kind::and_gate) == (net.inverted != source->negated);
  }

  /// By net. An initial value may stand on any copy of a state.
  std::vector<std::optional<bool>> reset_values() {
    std::vector<std::optional<bool>> values(circuit_.netlist.input_count());
    for (WireId wire = 0; wire < nodes_.size(); ++wire) {
      const std::optional<bool> initial = module_.wires[wire].initial;
      const auto source = initial ? origin({wire}, nodes_[wire].line) : std::nullopt;
      if (!initial || !source || source->net >= values.size()) continue;
      if (source->net == nodes_[wire].net || !values[source->net]) {
        values[source->net] = *initial != source->negated;
      }
    }
    return values;
  }

  void set_clock(network::CutLatch& latch, Literal clock, std::uint64_t line) {
    const std::optional<Literal> source = origin(clock, line);
    if (source.value_or(clock).negated) {
      latch.trigger = latch.trigger == Trigger::rising ? Trigger::falling : Trigger::rising;
    }
    if (source) {
      latch.clock_net = source->net;
      latch.clock = circuit_.netlist[source->net].name;
    }
    const Module::Wire& wire = module_.wires[clock.net];
    if (latch.clock.empty() && !wire.hidden) latch.clock = wire.name;
  }

  void add_latches() {
    const std::vector<std::optional<bool>> resets = reset_values();
    std::size_t output = module_.outputs.size() - module_.latches.size();
    for (const Module::Latch& stated : module_.latches) {
      const NetId state = nodes_[stated.state].net;
      network::CutLatch latch{state, output++, resets[state], stated.trigger};
      if (stated.clock) set_clock(latch, *stated.clock, stated.line);
      const auto can_act = [&](Literal control) { return !is_tied_low(control, stated.line); };
      latch.asynchronous = stated.clock && std::ranges::any_of(stated.asynchronous, can_act);
      circuit_.netlist.add_latch(std::move(latch));
    }
  }

  Module module_;
  const std::string& file_;
  std::vector<Node> nodes_;
  std::vector<std::pair<WireId, std::size_t>> path_;
  std::vector<Literal> origins_;  // By net, for as many as origin() has needed.
  UniqueNames net_names_;
  std::size_t left_out_ = 0;
  Circuit circuit_;
};

}  // namespace

Circuit elaborate(Module module, const std::string& file) {
  return Elaborator(std::move(module), file).run();
}

}  // namespace bddstream::circuit
