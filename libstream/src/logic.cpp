#include "bddstream/logic.hpp"

namespace bddstream {

Logic::Wire Logic::ite(Wire f, Wire g, Wire h) {
  gates_.push_back({f, g, h});
  return 2 * (operands_ + gates_.size());
}

Logic::Value Logic::value_of(Wire wire) const {
  const Value value = values_[wire / 2];
  if (value == Value::open || wire % 2 == 0) return value;
  return value == Value::zero ? Value::one : Value::zero;
}

Logic::Value Logic::simplify(std::span<Value> operands) const {
  values_.assign(1, Value::zero);
  values_.insert(values_.end(), operands.begin(), operands.end());
  for (const Gate& gate : gates_) {
    const Value condition = value_of(gate.condition);
    const Value then = value_of(gate.then);
    const Value otherwise = value_of(gate.otherwise);
    values_.push_back(condition == Value::one || then == otherwise ? then
                      : condition == Value::zero                   ? otherwise
                                                                   : Value::open);
  }

  needed_.assign(values_.size(), 0);
  needed_[result_ / 2] = 1;
  for (std::size_t number = values_.size() - 1; number > operands_; --number) {
    if (needed_[number] == 0 || values_[number] != Value::open) continue;
    const Gate& gate = gates_[number - operands_ - 1];
    const Value condition = value_of(gate.condition);
    needed_[gate.condition / 2] = 1;
    if (condition != Value::zero) needed_[gate.then / 2] = 1;
    if (condition != Value::one) needed_[gate.otherwise / 2] = 1;
  }
  for (std::size_t at = 0; at < operands_; ++at) {
    if (operands[at] == Value::open && needed_[at + 1] == 0) operands[at] = Value::zero;
  }
  return value_of(result_);
}

}  // namespace bddstream
