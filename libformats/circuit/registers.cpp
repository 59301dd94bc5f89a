// What a flat module's latches mean, worked out from the gates around them.

#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/stop.hpp"
#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

Literal negated_if(bool negate, Literal value) {
  return negate ? ~value : value;
}

/// Looks back from a wire to the gates that drive it. It knows the wires that exist when it is
/// made. The module is not checked yet, so it may have loops and wires with no driver.
class Drivers {
 public:
  explicit Drivers(const Module& module)
      : module_(module), gates_(module.wires.size(), kNoGate), origins_(module.wires.size()) {
    for (std::uint32_t i = 0; i < module.gates.size(); ++i) gates_[module.gates[i].output] = i;
  }

  [[nodiscard]] const Module::Gate* gate(WireId wire) const {
    return gates_[wire] == kNoGate ? nullptr : &module_.gates[gates_[wire]];
  }

  /// The same value at the start of its chain of buffers and inverters.
  Literal origin(Literal value) {
    std::vector<std::pair<WireId, bool>> chain;  // Each wire, and whether it is `value` negated.
    while (!origins_[value.net]) {
      origins_[value.net] = Literal{value.net};  // This also ends a loop of buffers.
      const Module::Gate* buffer = gate(value.net);
      if (buffer == nullptr || buffer->fanins.size() != 1) break;
      chain.emplace_back(value.net, value.negated);
      value = negated_if(value.negated != buffer->inverted, buffer->fanins[0]);
    }
    const Literal source = negated_if(value.negated, origins_[value.net].value_or(value));
    for (const auto& [wire, negated] : chain) origins_[wire] = negated_if(negated, source);
    return source;
  }

  /// The origins of a and b, if the value is a & b.
  std::optional<std::array<Literal, 2>> factors(Literal value) {
    value = origin(value);
    const Module::Gate* top = gate(value.net);
    if (top == nullptr || top->fanins.size() != 2 || top->kind == Kind::xor_gate) return {};
    const bool is_or = top->kind == Kind::or_gate;
    if (is_or != (top->inverted != value.negated)) return {};
    return std::array{origin(negated_if(is_or, top->fanins[0])),
                      origin(negated_if(is_or, top->fanins[1]))};
  }

  /// The origin of the other factor, if the value is `known` & something.
  std::optional<Literal> cofactor(Literal value, Literal known) {
    const auto both = factors(value);
    if (!both || std::ranges::count(*both, known) == 0) return {};
    return (*both)[(*both)[0] == known ? 1 : 0];
  }

 private:
  static constexpr std::uint32_t kNoGate = ~std::uint32_t{0};

  const Module& module_;
  std::vector<std::uint32_t> gates_;
  std::vector<std::optional<Literal>> origins_;
};

class RegisterResolver {
 public:
  explicit RegisterResolver(Module& module)
      : module_(module), drivers_(module), latch_at_(module.wires.size()) {
    for (std::uint32_t i = 0; i < module.latches.size(); ++i)
      latch_at_[module.latches[i].state] = i;
  }

  /// A start value may stand on any copy of a state. That on the state itself wins.
  void trace_start_values() {
    for (WireId wire = 0; wire < module_.wires.size(); ++wire) {
      const std::optional<bool> initial = module_.wires[wire].initial;
      if (!initial) continue;
      const Literal source = drivers_.origin({wire});
      std::optional<bool>& own = module_.wires[source.net].initial;
      if (!own) own = *initial != source.negated;
    }
  }

  /// Afterwards each flip-flop's clock is an origin, and its rising edge is the active one.
  void trace_clocks() {
    for (Module::Latch& latch : module_.latches) {
      if (!latch.clock) continue;
      const bool is_falling = std::exchange(latch.trigger, Trigger::rising) == Trigger::falling;
      name_clock(latch, latch.clock->net);
      latch.clock = drivers_.origin(negated_if(is_falling, *latch.clock));
      name_clock(latch, latch.clock->net);
    }
  }

  /// A comparison needs BLIF's implied clocks as inputs. For other uses their names suffice.
  void resolve_implied_clocks(bool as_inputs) {
    if (module_.implied_clocks.empty()) return;
    const std::vector<bool> is_driven = module_.driven_wires();
    std::vector<bool> is_implied(module_.wires.size());
    for (const WireId wire : module_.implied_clocks) is_implied[wire] = !is_driven[wire];
    for (WireId wire = 0; as_inputs && wire < is_implied.size(); ++wire) {
      if (is_implied[wire]) module_.inputs.push_back({wire, module_.line});
    }
    for (Module::Latch& latch : module_.latches) {
      if (as_inputs || !latch.clock || !is_implied[latch.clock->net]) continue;
      if (latch.clock->negated) latch.trigger = Trigger::falling;
      latch.clock.reset();
    }
  }

  /// A flip-flop behind clock gates is one with an enable, on the clock before the gates. The
  /// gates' latches are dropped if nothing else needs them.
  void fold_clock_gates() {
    std::vector<bool> is_gating(module_.latches.size());
    std::vector<std::vector<Literal>> enables(module_.latches.size());
    for (std::size_t i = 0; i < enables.size(); ++i) {
      throw_if_stop_requested();
      Module::Latch& latch = module_.latches[i];
      while (latch.clock && enables[i].size() < kDeepestNesting) {
        const std::optional<ClockGate> gate = clock_gate(*latch.clock);
        if (!gate) break;
        is_gating[gate->latch] = true;
        enables[i].push_back(gate->enable);
        latch.clock = gate->clock;
        name_clock(latch, gate->clock.net);
      }
    }
    if (std::ranges::count(is_gating, true) == 0) return;
    for (std::size_t i = 0; i < enables.size(); ++i) {
      if (!enables[i].empty()) add_enable(module_.latches[i], std::move(enables[i]));
    }
    drop_unread(is_gating);
  }

 private:
  struct ClockGate {
    Literal clock;
    Literal enable;
    std::size_t latch;
  };

  [[nodiscard]] std::optional<std::uint32_t> latch_at(WireId wire) const {
    return wire < latch_at_.size() ? latch_at_[wire] : std::nullopt;
  }

  void name_clock(Module::Latch& latch, WireId wire) const {
    if (!module_.wires[wire].hidden) latch.clock_name = module_.wires[wire].name;
  }

  /// The data of a transparent latch that holds its value exactly while `closed` is true.
  std::optional<Literal> data_of(const Module::Latch& latch, Literal closed) {
    if (latch.trigger != Trigger::level) return {};
    const auto cases = drivers_.factors({latch.next, true});  // next = ~cases[0] | ~cases[1]
    for (std::size_t held = 0; cases && held < 2; ++held) {
      if (drivers_.cofactor(~(*cases)[held], closed) == Literal{latch.state}) {
        return drivers_.cofactor(~(*cases)[1 - held], ~closed);
      }
    }
    return {};
  }

  // clock & latch, where the latch is closed while the clock is high. It rises exactly when the
  // clock does and the latch's data is true. Without such a latch, the enable could make an edge.
  std::optional<ClockGate> clock_gate(Literal gated) {
    const auto factors = drivers_.factors(gated);
    for (std::size_t side = 0; factors && side < 2; ++side) {
      const Literal clock = (*factors)[side];
      const Literal state = (*factors)[1 - side];
      const auto found = latch_at(state.net);
      if (!found) continue;
      if (const auto data = data_of(module_.latches[*found], clock)) {
        return ClockGate{clock, negated_if(state.negated, *data), *found};
      }
    }
    return {};
  }

  // The asynchronous controls are part of the next value, and act whatever the enables are.
  void add_enable(Module::Latch& latch, std::vector<Literal> enables) {
    std::vector<Literal> causes{module_.add_helper(Kind::and_gate, std::move(enables), latch.line)};
    for (const auto& control : {latch.set, latch.clear}) {
      if (control) causes.push_back(*control);
    }
    const Literal changes = module_.add_helper(Kind::or_gate, std::move(causes), latch.line);
    latch.next = module_.add_choice(changes, latch.next, latch.state, latch.line);
  }

  /// For each wire, whether it feeds an output, a black box, or a latch that has to stay.
  [[nodiscard]] std::vector<bool> needed_wires(const std::vector<bool>& may_go) const {
    std::vector<bool> is_needed(module_.wires.size());
    std::vector<WireId> waiting;
    const auto need = [&](WireId wire) {
      if (!is_needed[wire]) waiting.push_back(wire);
      is_needed[wire] = true;
    };
    for (const Module::Terminal& output : module_.outputs) need(output.signal);
    for (const Module::BlackBox& box : module_.black_boxes) {
      for (const auto& argument : box.arguments) need(argument.wire);
    }
    for (std::size_t i = 0; i < may_go.size(); ++i) {
      if (!may_go[i]) need(module_.latches[i].state);
    }
    const Drivers drivers(module_);
    while (!waiting.empty()) {
      const WireId wire = waiting.back();
      waiting.pop_back();
      if (const Module::Gate* gate = drivers.gate(wire)) {
        for (const Literal fanin : gate->fanins) need(fanin.net);
      } else if (const auto found = latch_at(wire)) {
        const Module::Latch& latch = module_.latches[*found];
        need(latch.next);  // It reads the asynchronous controls too.
        if (latch.clock) need(latch.clock->net);
      }
    }
    return is_needed;
  }

  void drop_unread(const std::vector<bool>& may_go) {
    const std::vector<bool> is_needed = needed_wires(may_go);
    const auto is_unread = [&](const Module::Latch& latch) { return !is_needed[latch.state]; };
    for (const Module::Latch& latch : module_.latches) {
      // The clock gate itself stays, unread, and must not seem to have lost a driver.
      if (is_unread(latch))
        module_.gates.push_back({latch.state, Kind::or_gate, false, {}, latch.line});
    }
    std::erase_if(module_.latches, is_unread);
  }

  Module& module_;
  Drivers drivers_;
  std::vector<std::optional<std::uint32_t>> latch_at_;  // By state.
};

/// Puts a flip-flop's asynchronous controls between the stored value and its readers, so that they
/// act within the step, as Yosys's async2sync does.
void bypass_state(Module& module, Module::Latch& latch) {
  const WireId shown = latch.state;
  latch.state = module.add_wire({});
  module.wires[latch.state] = module.wires[shown];
  module.wires[shown].hidden = true;
  std::vector<Literal> ones{{latch.state}};
  if (latch.clear)
    ones[0] = module.add_helper(Kind::and_gate, {~*latch.clear, ones[0]}, latch.line);
  if (latch.set) ones.push_back(*latch.set);
  module.gates.push_back({shown, Kind::or_gate, false, std::move(ones), latch.line});
}

}  // namespace

void resolve_registers(Module& module, const ReadOptions& options) {
  if (module.latches.empty()) return;
  RegisterResolver resolver(module);
  resolver.trace_start_values();
  resolver.trace_clocks();
  if (options.models_latches()) resolver.fold_clock_gates();
  resolver.resolve_implied_clocks(options.is_compared && !options.is_sequential);
  if (!options.is_sequential) return;
  for (Module::Latch& latch : module.latches) {
    if (latch.set || latch.clear) bypass_state(module, latch);
  }
}

}  // namespace bddstream::circuit
