#include "bddstream/logic.hpp"

#include <utility>

namespace bddstream {

Logic::Wire Logic::add(Gate gate) {
  gates_.push_back(std::move(gate));
  return 2 * (operands_ + gates_.size());
}

Logic::Wire Logic::ite(Wire f, Wire g, Wire h) {
  return add({Kind::ite, {f, g, h}});
}

Logic::Wire Logic::parity(std::span<const Wire> inputs) {
  return add({Kind::parity, {inputs.begin(), inputs.end()}});
}

Logic::Wire Logic::between(std::size_t least, std::size_t most, std::span<const Wire> inputs) {
  return least > most ? kFalse : add({Kind::between, {inputs.begin(), inputs.end()}, least, most});
}

Logic::Value Logic::value_of(Wire wire) const {
  const Value value = values_[wire / 2];
  if (value == Value::open || wire % 2 == 0) return value;
  return value == Value::zero ? Value::one : Value::zero;
}

Logic::Outcome Logic::simulate_ite(const Gate& gate) const {
  const Value condition = value_of(gate.inputs[0]);
  const Value then = value_of(gate.inputs[condition == Value::zero ? 2 : 1]);
  const Value otherwise = value_of(gate.inputs[condition == Value::one ? 1 : 2]);
  const auto digit = [](Value value) { return static_cast<std::uint32_t>(value); };
  return {then == otherwise ? then : Value::open,
          9 * digit(condition) + 3 * digit(then) + digit(otherwise)};
}

Logic::Outcome Logic::simulate_count(const Gate& gate) const {
  std::uint32_t ones = 0;
  std::uint32_t open = 0;
  for (const Wire input : gate.inputs) {
    ones += value_of(input) == Value::one ? 1 : 0;
    open += value_of(input) == Value::open ? 1 : 0;
  }
  if (gate.kind == Kind::parity) {
    return {open > 0 ? Value::open : static_cast<Value>(ones % 2), ones % 2};
  }
  if (ones > gate.most || ones + open < gate.least) return {Value::zero, 0};
  return {ones >= gate.least && ones + open <= gate.most ? Value::one : Value::open, ones};
}

void Logic::mark_needed_inputs(const Gate& gate) const {
  const Value condition = gate.kind == Kind::ite ? value_of(gate.inputs[0]) : Value::open;
  if (condition != Value::open) {
    needed_[gate.inputs[condition == Value::one ? 1 : 2] / 2] = 1;
    return;
  }
  for (const Wire input : gate.inputs) needed_[input / 2] = 1;
}

Logic::Value Logic::simplify(std::span<Value> operands) const {
  values_.assign(1, Value::zero);
  values_.insert(values_.end(), operands.begin(), operands.end());
  residue_.clear();
  for (const Gate& gate : gates_) {
    const Outcome outcome = gate.kind == Kind::ite ? simulate_ite(gate) : simulate_count(gate);
    values_.push_back(outcome.value);
    residue_.push_back(outcome.residue + 1);
  }

  needed_.assign(values_.size(), 0);
  needed_[result_ / 2] = 1;
  for (std::size_t gate = gates_.size(); gate-- > 0;) {
    const std::size_t number = gate + operands_ + 1;
    if (needed_[number] != 0 && values_[number] == Value::open) {
      mark_needed_inputs(gates_[gate]);
    } else {
      residue_[gate] = 0;
    }
  }
  for (std::size_t at = 0; at < operands_; ++at) {
    if (operands[at] == Value::open && needed_[at + 1] == 0) operands[at] = Value::zero;
  }
  return value_of(result_);
}

}  // namespace bddstream
