#include <algorithm>
#include <cassert>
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
  explicit UniqueNames(std::size_t expected) : index_(expected) {}

  /// The name for the thing that is about to be added to `things`.
  template <class Named>
  std::string claim(std::string name, std::span<const Named> things) {
    const auto name_of = [&](NameIndex::Number i) -> std::string_view { return things[i].name; };
    const auto fresh = static_cast<NameIndex::Number>(things.size());
    const NameIndex::Number owner = index_.find_or_add(name, fresh, name_of);
    while (owner != fresh) {
      std::string unique = name + '#' + std::to_string(++repeats_[owner] + 1);
      if (index_.find_or_add(unique, fresh, name_of) == fresh) return unique;
    }
    return name;
  }

 private:
  NameIndex index_;
  std::unordered_map<NameIndex::Number, std::uint32_t> repeats_;
};

class Elaborator {
 public:
  Elaborator(Module module, const std::string& file, const ReadOptions& options)
      : module_(std::move(module)),
        file_(file),
        options_(options),
        nodes_(module_.wires.size()),
        net_names_(nodes_.size()) {}

  Circuit run() {
    if (options_.is_compared && !options_.is_sequential) cut_black_boxes();
    cut_latches();
    check_port_counts();
    circuit_.netlist.reserve(module_.inputs.size() + module_.gates.size());
    for (const Module::Terminal& input : module_.inputs) {
      Node& node = define(input.signal, input.line);
      node.state = State::placed;
      node.net = circuit_.netlist.add_input(net_name(input.signal));
    }
    for (Module::Gate& gate : module_.gates) define(gate.output, gate.line).gate = &gate;
    for (const Module::Gate& gate : module_.gates) {
      if (!module_.wires[gate.output].hidden) place(gate.output, gate.line);
    }
    add_outputs_and_latches();
    mark_supplies();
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

  std::string net_name(WireId signal) {
    return net_names_.claim(module_.wires[signal].name, circuit_.netlist.nets());
  }

  [[nodiscard]] std::string describe(WireId signal) const {
    const std::string& name = module_.wires[signal].name;
    return name.empty() ? "an expression" : quote(name);
  }

  void cut_black_boxes() {
    for (const Module::BlackBox& stated : module_.black_boxes) {
      network::BlackBox box{stated.instance, stated.cell, {}, {}, {}};
      for (const auto& [pin, wire] : stated.results) {
        const WireId input = module_.add_wire(box.instance + '/' + pin);
        module_.gates.push_back({wire, Kind::and_gate, false, {{input}}, stated.line});
        box.pins.push_back(pin);
        box.results.push_back(static_cast<NetId>(module_.inputs.size()));
        module_.inputs.push_back({input, stated.line});
      }
      for (const auto& [pin, wire] : stated.arguments) {
        box.pins.push_back(pin);
        box.arguments.push_back(module_.outputs.size());
        module_.outputs.push_back({wire, stated.line, box.instance + '/' + pin});
      }
      circuit_.netlist.add_black_box(std::move(box));
    }
    nodes_.resize(module_.wires.size());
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
                              wire.hidden ? std::string() : net_name(signal)});
  }

  [[nodiscard]] Error loop_through(WireId signal) const {
    constexpr std::size_t kMostShown = 8;
    std::string loop = describe(signal);
    std::size_t length = 0;
    for (auto step = path_.rbegin(); step->first != signal; ++step) {
      if (module_.wires[step->first].name.empty() || ++length > kMostShown) continue;
      loop += " -> " + (length < kMostShown ? describe(step->first) : "...");
    }
    // What the readers of an asynchronous flip-flop see is a hidden wire with its name.
    const auto is_forced_state = [&](const auto& step) {
      return module_.wires[step.first].hidden && !module_.wires[step.first].name.empty();
    };
    const auto start = std::ranges::find(path_, signal, &std::pair<WireId, std::size_t>::first);
    const bool is_reset =
        options_.is_sequential && std::any_of(start, path_.end(), is_forced_state);
    return error_at_line(
        file_, nodes_[signal].line,
        (is_reset ? "loop through an asynchronous set or reset: " : "combinational loop: ") + loop +
            " -> " + describe(signal));
  }

  [[nodiscard]] Error no_driver(WireId signal) const {
    for (const Module::BlackBox& box : module_.black_boxes) {
      const auto pin = std::ranges::find(box.results, signal, &Module::BlackBox::Pin::wire);
      if (pin == box.results.end()) continue;
      return error_at_line(file_, box.line,
                           "the cell " + quote(box.cell) + " has no function for its output " +
                               quote(pin->name) +
                               "; only bddcec without --sequential can check around a black box");
    }
    return error_at_line(file_, nodes_[signal].line,
                         describe(signal) + " is used, but is no input and has no driver");
  }

  NetId driven_net(WireId signal, std::uint64_t line) {
    place(signal, line);
    const Node& node = nodes_[signal];
    if (node.state != State::placed) throw no_driver(node.net);
    return node.net;
  }

  /// The values of the outputs, and then those of the latches' asynchronous controls.
  std::vector<network::Value> place_values() {
    std::vector<network::Value> values;
    for (const Module::Terminal& port : module_.outputs) {
      values.push_back({driven_net(port.signal, port.line)});
    }
    for (const Module::Latch& latch : module_.latches) {
      for (const auto& control : {latch.set, latch.clear}) {
        assert(!control || !control->negated);
        if (control) values.push_back({driven_net(control->net, latch.line)});
      }
    }
    return values;
  }

  void add_outputs_and_latches() {
    Netlist& netlist = circuit_.netlist;
    std::vector<network::Value> values = place_values();
    for (const Module::Latch& latch : module_.latches) {
      if (latch.clock) place(latch.clock->net, latch.line);
    }
    for (const WireId wire : module_.unknowns) {
      if (nodes_[wire].state == State::placed) netlist.mark_unknown(nodes_[wire].net);
    }
    refuse_unknown_operands();
    add_unknown_conditions(netlist, values);
    add_outputs(std::span(values).first(module_.outputs.size()));
    add_latches(std::span(values).subspan(module_.outputs.size()));
  }

  // The netlist has two values, so it cannot tell an x as === does. Nor does an x make an edge.
  void refuse_unknown_operands() const {
    const std::vector<bool> is_fed = fanout_cone(circuit_.netlist, circuit_.netlist.unknowns());
    const auto may_be_x = [&](WireId wire) {
      return nodes_[wire].state == State::placed && is_fed[nodes_[wire].net];
    };
    for (const Module::Terminal& operand : module_.exact_operands) {
      if (!may_be_x(operand.signal)) continue;
      throw error_at_line(file_, operand.line,
                          "'===' and '!==' are not supported on a net that an x reaches");
    }
    for (const Module::Latch& latch : module_.latches) {
      if (!options_.models_latches() || !latch.clock || !may_be_x(latch.clock->net)) continue;
      throw error_at_line(file_, latch.line, "an x reaches the clock of " + describe(latch.state));
    }
  }

  void add_outputs(std::span<const network::Value> values) {
    UniqueNames names(values.size());
    std::size_t unknown = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Module::Terminal& port = module_.outputs[i];
      const std::string& name = port.name.empty() ? module_.wires[port.signal].name : port.name;
      if (values[i].dont_care && options_.needs_known_values) {
        throw error_at_line(
            file_, port.line,
            "an x reaches the output " + quote(name) +
                ", and known values are needed here; replace it, as Yosys's 'setundef -zero' does");
      }
      circuit_.netlist.add_output(names.claim(name, circuit_.netlist.outputs()), values[i].net,
                                  dont_care(port, values[i].dont_care), port.role);
      unknown += values[i].dont_care ? 1 : 0;
    }
    if (unknown == 0) return;
    notice("an x reaches " + std::to_string(unknown) +
           " output(s), which may have either value where it does");
  }

  std::optional<NetId> dont_care(const Module::Terminal& port, std::optional<NetId> unknown) {
    if (!port.dont_care) return unknown;
    const NetId stated = driven_net(*port.dont_care, port.line);
    return unknown ? circuit_.netlist.add_gate(Kind::or_gate, {{stated}, {*unknown}}) : stated;
  }

  void set_clock(network::CutLatch& latch, Literal clock, std::uint64_t line) {
    if (clock.negated) latch.trigger = Trigger::falling;
    if (options_.models_latches() || nodes_[clock.net].state == State::placed) {
      latch.clock_net = driven_net(clock.net, line);
    }
  }

  void add_latches(std::span<const network::Value> controls) {
    std::size_t output = module_.outputs.size() - module_.latches.size();
    auto control = controls.begin();
    for (Module::Latch& stated : module_.latches) {
      network::CutLatch latch{nodes_[stated.state].net, output++,
                              module_.wires[stated.state].initial, stated.trigger,
                              std::move(stated.clock_name)};
      if (stated.clock) set_clock(latch, *stated.clock, stated.line);
      if (stated.set) latch.set = *control++;
      if (stated.clear) latch.clear = *control++;
      latch.instance = std::move(stated.instance);
      latch.is_cell = stated.is_cell;
      circuit_.netlist.add_latch(std::move(latch));
    }
  }

  void mark_supplies() {
    const auto is_supply = [&](const Module::Terminal& input) {
      return module_.wires[input.signal].is_supply;
    };
    if (std::ranges::none_of(module_.inputs, is_supply)) return;
    Netlist& netlist = circuit_.netlist;
    std::vector<NetId> roots = output_and_dont_care_nets(netlist);
    for (const network::CutLatch& latch : netlist.latches()) {
      if (latch.clock_net) roots.push_back(*latch.clock_net);
    }
    const std::vector<bool> feeds_logic = fanin_cone(netlist, roots);
    for (NetId input = 0; input < netlist.input_count(); ++input) {
      if (is_supply(module_.inputs[input]) && !feeds_logic[input]) netlist.mark_supply(input);
    }
  }

  Module module_;
  const std::string& file_;
  const ReadOptions& options_;
  std::vector<Node> nodes_;
  std::vector<std::pair<WireId, std::size_t>> path_;
  UniqueNames net_names_;
  std::size_t left_out_ = 0;
  Circuit circuit_;
};

}  // namespace

Circuit elaborate(Module module, const std::string& file, const ReadOptions& options) {
  return Elaborator(std::move(module), file, options).run();
}

}  // namespace bddstream::circuit
