#include <algorithm>
#include <deque>
#include <unordered_set>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

constexpr unsigned kDeepestHierarchy = 200;

/// Up to so many ports are quicker to scan than to hash.
constexpr std::size_t kFewPorts = 8;

/// Whether a module only declares its ports, as tools write the cells of a library.
bool is_stub(const Module& module) {
  const auto drives_net = [&](const Module::Gate& gate) {
    return !module.wires[gate.output].hidden;
  };
  return module.latches.empty() && module.instances.empty() && module.properties.empty() &&
         std::ranges::none_of(module.gates, drives_net);
}

/// A module that only declares its ports, as a black box.
Module black_box_of(Module stub) {
  Module::BlackBox box{stub.name};
  std::unordered_set<WireId> inputs;
  for (const Module::Terminal& input : stub.inputs) {
    box.arguments.push_back({stub.wires[input.signal].name, input.signal});
    inputs.insert(input.signal);
  }
  for (const Module::Terminal& output : stub.outputs) {
    if (inputs.contains(output.signal)) continue;
    box.results.push_back({stub.wires[output.signal].name, output.signal});
  }
  stub.black_boxes.push_back(std::move(box));
  return stub;
}

/// An inout port of the top module is an output if the module drives it, and otherwise an input.
void orient_inouts(Module& top) {
  if (top.inouts.empty()) return;
  const std::vector<bool> is_driven = top.driven_wires();
  for (const Module::Terminal& port : top.inouts) {
    (is_driven[port.signal] ? top.outputs : top.inputs).push_back(port);
    top.wires[port.signal].is_supply = true;  // Unless logic reads it, it can be nothing else.
  }
}

/// What ABC maps a constant to when the library has no cell for it.
std::optional<Module> abc_constant(const std::string& name) {
  if (!is_listed(name, "_const0_ _const1_")) return std::nullopt;
  Module cell;
  cell.name = name;
  cell.gates.push_back({cell.add_pin("z"), Kind::and_gate, name == "_const0_", {}, kNoLine});
  return cell;
}

class Flattener {
 public:
  Flattener(Design& design, const CellLibrary* library) : design_(design), library_(library) {
    for (Module& module : design.modules) {
      if (!by_name_.emplace(module.name, &module).second) {
        throw error(module.line, quote(module.name) + " is defined twice");
      }
    }
  }

  Module run(const std::string& top_name) {
    // Formats without hierarchy have one nameless module, which is the top under any name.
    const bool nameless = design_.modules.size() == 1 && design_.modules[0].name.empty();
    Module& top = top_name.empty() || nameless ? find_top() : named_top(top_name);
    measure(top, 0);
    flat_ = std::move(top);
    // An instance is freed once it is copied, so that its gates can take its memory.
    for (Module::Instance& instance : std::exchange(flat_.instances, {})) {
      expand(std::exchange(instance, {}), {});
    }
    orient_inouts(flat_);
    return std::move(flat_);
  }

 private:
  static constexpr WireId kOpen = ~WireId{0};
  static constexpr std::uint64_t kBeingMeasured = ~std::uint64_t{0};

  [[nodiscard]] Error error(std::uint64_t line, const std::string& cause) const {
    return error_at_line(design_.file, line, cause);
  }

  Module& named_top(const std::string& name) {
    if (!by_name_.contains(name)) {
      throw Error(design_.file + ": no model or module is called " + quote(name));
    }
    return *by_name_[name];
  }

  Module& find_top() {
    std::unordered_set<std::string> used;
    for (const Module& module : design_.modules) {
      for (const Module::Instance& instance : module.instances) used.insert(instance.module);
    }
    Module* top = nullptr;
    for (Module& module : design_.modules) {
      if (used.contains(module.name) || module.black_box) continue;
      if (design_.first_is_top) return module;
      if (is_stub(module)) continue;
      if (top != nullptr) {
        throw error(module.line, "both " + quote(top->name) + " and " + quote(module.name) +
                                     " could be the top module; choose with --top");
      }
      top = &module;
    }
    // If all are used then one contains itself, and measure() says which.
    return top != nullptr ? *top : design_.modules.front();
  }

  static std::string name_with_parameters(const Module::Instance& instance) {
    std::string name = instance.module;
    for (const auto& [parameter, bits, is_signed] : instance.parameters) {
      name.append(" ").append(parameter).append(is_signed ? "=s" : "=").append(bits);
    }
    return name;
  }

  const Module& definition(const Module::Instance& instance) {
    const Module*& known = instance.parameters.empty()
                               ? definitions_[instance.module]
                               : definitions_[name_with_parameters(instance)];
    if (known == nullptr) known = &find_definition(instance);
    return *known;
  }

  [[nodiscard]] std::optional<Module> find_cell(const Module::Instance& instance) const {
    try {
      if (auto cell = library_ != nullptr ? library_->find(instance.module) : std::nullopt)
        return cell;
      if (auto cell = abc_constant(instance.module)) return cell;
      return yosys_cell(instance);
    } catch (const Error& cause) {
      throw error(instance.line, cause.what());
    }
  }

  const Module& find_definition(const Module::Instance& instance) {
    const auto entry = by_name_.find(instance.module);
    const Module* own = entry != by_name_.end() ? entry->second : nullptr;
    const bool is_declaration = own != nullptr && (own->black_box || is_stub(*own));
    if (own == nullptr || is_declaration) {
      if (auto cell = find_cell(instance)) return cells_.emplace_back(std::move(*cell));
    }
    if (own == nullptr) {
      throw error(instance.line,
                  "the file does not define the cell " + quote(instance.module) +
                      (library_ != nullptr ? ", and no --library has it"
                                           : "; give its Liberty or genlib file with --library"));
    }
    const bool is_specialised = !instance.parameters.empty() && design_.specialise;
    if (!is_specialised && !is_declaration) return *own;
    Module module = is_specialised ? design_.specialise(instance) : *own;
    if (!is_declaration) return cells_.emplace_back(std::move(module));
    if (!module.inouts.empty() && !module.outputs.empty()) {
      throw error(instance.line, "the black box " + quote(module.name) +
                                     " has an inout port, which is not supported");
    }
    return cells_.emplace_back(black_box_of(std::move(module)));
  }

  // A short file can describe an exponentially large circuit, so sizes come before any copying.
  std::uint64_t measure(const Module& module, unsigned depth) {
    std::uint64_t size = 1 + module.wires.size();
    sizes_[&module] = kBeingMeasured;
    for (const Module::Instance& instance : module.instances) {
      const Module& child = definition(instance);
      const auto known = sizes_.find(&child);
      if (known != sizes_.end() && known->second == kBeingMeasured) {
        throw error(instance.line, quote(child.name) + " contains itself");
      }
      check_depth(instance, depth);
      size += known != sizes_.end() ? known->second : measure(child, depth + 1);
      if (size > kMostNets) {
        throw error(instance.line, "the flattened circuit passes the limit of " +
                                       std::to_string(kMostNets) + " nets");
      }
    }
    return sizes_[&module] = size;
  }

  void check_depth(const Module::Instance& instance, unsigned depth) const {
    if (depth < kDeepestHierarchy) return;
    throw error(instance.line, "the hierarchy passes the limit of " +
                                   std::to_string(kDeepestHierarchy) + " levels");
  }

  const Module::Bus& port_for(const Module::Instance& instance, const Module& child,
                              std::size_t position) {
    const std::string& name = instance.connections[position].name;
    if (name.empty()) {
      if (!child.has_port_order) {
        throw error(instance.line, "a library gives no order of pins, so connect those of " +
                                       quote(child.name) + " by name");
      }
      if (position < child.ports.size()) return child.ports[position];
      throw error(instance.line,
                  quote(child.name) + " has only " + std::to_string(child.ports.size()) + " ports");
    }
    if (child.ports.size() <= kFewPorts) {
      const auto port = std::ranges::find(child.ports, name, &Module::Bus::name);
      if (port != child.ports.end()) return *port;
    }
    auto& ports = ports_[&child];
    if (ports.empty()) {
      for (const Module::Bus& port : child.ports) ports.emplace(port.name, &port);
    }
    if (const auto port = ports.find(name); port != ports.end()) return *port->second;
    throw error(instance.line, quote(child.name) + " has no port " + quote(name));
  }

  /// The wires of a connection, fitted to its port.
  std::vector<WireId> fitted(const Module::Bus& connection, const Module::Bus& port,
                             std::uint64_t line) {
    const std::size_t width = port.bits.size();
    std::vector<WireId> bits = connection.bits;
    if (connection.constant) {
      bits.clear();
      for (const bool bit : (*connection.constant)(width))
        bits.push_back(flat_.add_constant(bit, line));
    } else if (connection.stretches || (connection.narrows && bits.size() > width)) {
      bits.resize(width, WireId{bits.back()});
    }
    if (bits.empty() || bits.size() == width) return bits;
    throw error(line, "port " + quote(port.name) + " has " + std::to_string(width) + " bits, but " +
                          std::to_string(bits.size()) + " are connected");
  }

  // The flat wire for each connected wire of the child. A port is the very wire outside it.
  std::vector<WireId> connect(const Module::Instance& instance, const Module& child) {
    std::vector<WireId> flat_wire(child.wires.size(), kOpen);
    for (std::size_t i = 0; i < instance.connections.size(); ++i) {
      const Module::Bus& port = port_for(instance, child, i);
      const std::vector<WireId> bits = fitted(instance.connections[i], port, instance.line);
      for (std::size_t bit = 0; bit < bits.size(); ++bit) {
        if (std::exchange(flat_wire[port.bits[bit]], bits[bit]) != kOpen) {
          throw error(instance.line, "port " + quote(port.name) + " is connected twice");
        }
      }
    }
    return flat_wire;
  }

  void add_inner_wires(const Module& child, const std::string& prefix,
                       std::span<WireId> flat_wire) {
    for (WireId signal = 0; signal < flat_wire.size(); ++signal) {
      const auto& [name, hidden, initial, is_supply] = child.wires[signal];
      if (flat_wire[signal] == kOpen) {
        flat_wire[signal] = flat_.add_wire(name.empty() ? name : prefix + name, hidden);
      }
      if (initial) flat_.wires[flat_wire[signal]].initial = initial;
      if (is_supply) flat_.wires[flat_wire[signal]].is_supply = true;
    }
  }

  /// Keeps the pins that are connected. Without a result, the box cannot affect the circuit.
  void add_black_box(Module::BlackBox box, std::span<const WireId> flat_wire,
                     const Module::Instance& instance, const std::string& path) {
    for (auto* pins : {&box.results, &box.arguments}) {
      for (Module::BlackBox::Pin& pin : *pins) pin.wire = flat_wire[pin.wire];
      std::erase_if(*pins, [](const Module::BlackBox::Pin& pin) { return pin.wire == kOpen; });
      std::ranges::sort(*pins, {}, &Module::BlackBox::Pin::name);
    }
    if (box.results.empty()) return;
    box.cell = name_with_parameters(instance);
    box.instance = path + label_of(instance);
    box.line = instance.line;
    flat_.black_boxes.push_back(std::move(box));
  }

  static const std::string& label_of(const Module::Instance& instance) {
    return instance.label.empty() ? instance.name : instance.label;
  }

  void add_latches(const Module& child, std::span<const WireId> flat_wire,
                   const Module::Instance& instance, const std::string& path) {
    for (std::size_t i = 0; i < child.latches.size(); ++i) {
      Module::Latch latch = child.latches[i];
      latch.instance = path + label_of(instance) + (i > 0 ? '#' + std::to_string(i + 1) : "");
      latch.is_cell = latch.line == kNoLine;
      if (latch.is_cell) latch.line = instance.line;
      latch.next = flat_wire[latch.next];
      latch.state = flat_wire[latch.state];
      if (!instance.is_clocked && latch.clock) {
        if (latch.clock->negated) latch.trigger = Trigger::falling;
        latch.clock.reset();
      }
      for (auto* control : {&latch.clock, &latch.set, &latch.clear}) {
        if (*control) (*control)->net = flat_wire[(*control)->net];
      }
      latch.dont_care.reset();  // As for outputs, only the top's .exdc counts.
      if (instance.initial) flat_.wires[latch.state].initial = instance.initial;
      flat_.latches.push_back(std::move(latch));
    }
  }

  // `instance` is connected to flat wires.
  void expand(const Module::Instance& instance, const std::string& path, unsigned depth = 0) {
    throw_if_stop_requested();
    check_depth(instance, depth);
    const Module& child = definition(instance);
    const std::string prefix = path + instance.name + "/";
    std::vector<WireId> flat_wire = connect(instance, child);
    for (const auto& box : child.black_boxes) add_black_box(box, flat_wire, instance, path);
    add_inner_wires(child, prefix, flat_wire);
    for (Module::Gate gate : child.gates) {
      gate.output = flat_wire[gate.output];
      if (gate.line == kNoLine) gate.line = instance.line;
      for (Literal& fanin : gate.fanins) fanin.net = flat_wire[fanin.net];
      flat_.gates.push_back(std::move(gate));
    }
    add_latches(child, flat_wire, instance, path);
    for (const WireId unknown : child.unknowns) flat_.unknowns.push_back(flat_wire[unknown]);
    for (Module::Terminal property : child.properties) {
      property.signal = flat_wire[property.signal];
      if (property.line == kNoLine) property.line = instance.line;
      property.name = property.name.empty() ? path + instance.name : prefix + property.name;
      flat_.properties.push_back(std::move(property));
    }
    for (const Module::Terminal& operand : child.exact_operands) {
      flat_.exact_operands.push_back({flat_wire[operand.signal], operand.line});
    }
    if (child.unread_initial) flat_.unread_initial = child.unread_initial;
    for (Module::Instance inner : child.instances) {
      for (Module::Bus& connection : inner.connections) {
        for (WireId& bit : connection.bits) bit = flat_wire[bit];
      }
      expand(inner, prefix, depth + 1);
    }
  }

  Design& design_;
  const CellLibrary* library_;
  std::deque<Module> cells_;
  std::unordered_map<std::string, Module*> by_name_;
  std::unordered_map<std::string, const Module*> definitions_;
  std::unordered_map<const Module*, std::uint64_t> sizes_;
  std::unordered_map<const Module*, std::unordered_map<std::string, const Module::Bus*>> ports_;
  Module flat_;
};

}  // namespace

Module flatten(Design& design, const ReadOptions& options) {
  return Flattener(design, options.library.get()).run(options.top);
}

}  // namespace bddstream::circuit
