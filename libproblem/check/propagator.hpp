#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "libproblem/check/wiring.hpp"

namespace bddstream::check {

/// Follows a wrong value on one line through the gates that it changes, and touches no others.
/// A value may be a word of simulation, a BDD, or a net of a netlist under construction. `Logic`
/// gives the type Value and these, where a vector has one value for each fanin, not yet negated:
///
///     Value constant(bool);
///     Value gate(const circuit::Net&, const std::vector<Value>&);
template <typename Logic>
class Propagator {
 public:
  using Value = typename Logic::Value;
  using NetId = network::NetId;

  /// `good` is the value of every net in the sound circuit.
  Propagator(const Wiring& wiring, Logic logic, std::vector<Value> good)
      : wiring_(wiring), logic_(std::move(logic)), good_(std::move(good)), wrong_(good_.size()) {}

  [[nodiscard]] const Value& good(NetId net) const { return good_[net]; }

  /// Where a line that is stuck at `value` shows at an output.
  Value detect_stuck(const Line& line, bool value) { return detect(line, logic_.constant(value)); }

  /// Where `value` on the line makes any specified output wrong.
  Value detect(const Line& line, const Value& value) {
    if (line.place == Line::Place::port) return wrong_at_port(line.index, value);
    spread(line, value, wiring_.netlist().size());
    std::vector<Value> errors;
    for (const NetId net : changed_) {
      for (const auto port : wiring_.ports(net))
        errors.push_back(wrong_at_port(port, *wrong_[net]));
    }
    forget();
    const network::Net any{
        network::Kind::or_gate, false, std::vector<network::Literal>(errors.size()), {}};
    return logic_.gate(any, errors);
  }

  /// The value of a later net when the stem or pin has `value`.
  Value effect_on(NetId net, const Line& line, const Value& value) {
    spread(line, value, net);
    Value effect = current(net);
    forget();
    return effect;
  }

 private:
  [[nodiscard]] const Value& current(NetId net) const {
    return wrong_[net] ? *wrong_[net] : good_[net];
  }

  Value wrong_at_port(std::uint32_t position, const Value& value) {
    static const network::Net kDiffer{network::Kind::xor_gate, false, {{}, {}}, {}};
    static const network::Net kUnless{network::Kind::and_gate, false, {{}, {0, true}}, {}};
    const network::Port& port = wiring_.netlist().outputs()[position];
    Value differ = logic_.gate(kDiffer, {good_[port.net], value});
    return port.dont_care ? logic_.gate(kUnless, {differ, good_[*port.dont_care]}) : differ;
  }

  void gather_fanins(const network::Net& gate) {
    fanins_.clear();
    for (const network::Literal fanin : gate.fanins) fanins_.push_back(current(fanin.net));
  }

  void change(NetId net, Value value) {
    if (value == good_[net]) return;
    changed_.push_back(net);
    wrong_[net] = std::move(value);
  }

  void forget() {
    for (const NetId net : changed_) wrong_[net].reset();
    changed_.clear();
    fanins_.clear();
  }

  // Other gates may share this one's parts, as the outputs of a PLA share cubes. They must not see
  // the pin's value, so the parts are forgotten again.
  Value gate_with_pin(const Line& pin, const Value& value) {
    const bool is_simple = wiring_.is_simple(pin.gate);
    for (const NetId part : wiring_.parts(pin.gate)) {
      const network::Net& gate = wiring_.netlist()[part];
      gather_fanins(gate);
      bool is_affected = false;
      for (std::size_t i = 0; i < fanins_.size(); ++i) {
        if (is_simple ? i == pin.index : gate.fanins[i].net == pin.net) fanins_[i] = value;
        is_affected = is_affected || fanins_[i] != good_[gate.fanins[i].net];
      }
      if (is_affected) change(part, logic_.gate(gate, fanins_));
    }
    Value result = current(pin.gate);
    forget();
    return result;
  }

  void spread(const Line& line, const Value& value, NetId last) {
    const bool at_pin = line.place == Line::Place::pin;
    NetId net = at_pin ? line.gate : line.net;
    change(net, at_pin ? gate_with_pin(line, value) : value);
    for (std::set<NetId> pending; net != last;) {
      if (wrong_[net]) pending.insert(wiring_.readers(net).begin(), wiring_.readers(net).end());
      if (pending.empty()) return;
      net = pending.extract(pending.begin()).value();
      gather_fanins(wiring_.netlist()[net]);
      change(net, logic_.gate(wiring_.netlist()[net], fanins_));
    }
  }

  const Wiring& wiring_;
  Logic logic_;
  std::vector<Value> good_;
  std::vector<std::optional<Value>> wrong_;  // Set for exactly the nets in changed_.
  std::vector<NetId> changed_;
  std::vector<Value> fanins_;
};

}  // namespace bddstream::check
