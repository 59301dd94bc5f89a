#include <algorithm>
#include <utility>

#include "libproblem/formats/circuit/verilog_expression.hpp"

namespace bddstream::circuit {

VerilogLogic::VerilogLogic(const VerilogLexer& lexer, Module& module)
    : lexer_(lexer),
      module_(module),
      zero_(module.add_helper(Kind::or_gate, {}, lexer.line()).net) {}

void VerilogLogic::reserve(std::size_t count) {
  reserved_ += count;
  if (reserved_ <= kMostNets) return;
  throw lexer_.error("the module passes the limit of " + std::to_string(kMostNets) + " nets");
}

Literal VerilogLogic::combine(Kind kind, Bits operands) {
  const Literal neutral = constant(kind == Kind::and_gate);
  std::erase(operands, neutral);
  if (kind != Kind::xor_gate && std::ranges::count(operands, ~neutral) > 0) return ~neutral;
  if (operands.empty()) return neutral;
  if (operands.size() == 1) return operands[0];
  reserve(1);
  return module_.add_helper(kind, std::move(operands), lexer_.line());
}

Literal VerilogLogic::choose(Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) return then;
  return combine(Kind::or_gate, {combine(Kind::and_gate, {condition, then}),
                                 combine(Kind::and_gate, {~condition, otherwise})});
}

Literal VerilogLogic::truth(const Expression& expression) {
  return combine(Kind::or_gate, evaluate(expression));
}

Bits VerilogLogic::evaluate(const Expression& expression, std::size_t width) {
  Bits bits = widened(expression, std::max(width, expression.width));
  bits.resize(width);
  return bits;
}

Bits VerilogLogic::widened(const Expression& expression, std::size_t width) {
  using Type = Expression::Type;
  if (expression.type == Type::bits) {
    if (expression.is_signed && width > expression.width) {
      throw lexer_.error("sign extension is not supported; give the operands equal widths");
    }
    Bits bits = expression.bits;
    bits.resize(width, constant(false));
    return bits;
  }
  std::vector<Bits> operands;
  operands.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) operands.push_back(widened(operand, width));
  if (expression.type == Type::shift_left || expression.type == Type::shift_right) {
    return shift(std::move(operands[0]), expression.bits, expression.type == Type::shift_left);
  }
  Bits result;
  for (std::size_t i = 0; i < width; ++i) {
    Bits column;
    for (const Bits& operand : operands) column.push_back(operand[i]);
    if (expression.type == Type::complement) {
      result.push_back(~column[0]);
    } else if (expression.type == Type::choice) {
      result.push_back(choose(expression.bits[0], column[0], column[1]));
    } else {
      result.push_back(combine(expression.kind, std::move(column)));
    }
  }
  return result;
}

// A barrel shifter. Yosys writes a look-up table as its contents shifted right by its inputs.
Bits VerilogLogic::shift(Bits bits, const Bits& distance, bool left) {
  if (left) std::ranges::reverse(bits);
  std::size_t step = 1;
  for (const Literal moves : distance) {
    reserve(moves == constant(false) ? 0 : bits.size());
    for (std::size_t i = 0; i < bits.size() && moves != constant(false); ++i) {
      bits[i] = choose(moves, i + step < bits.size() ? bits[i + step] : constant(false), bits[i]);
    }
    step = std::min(2 * step, bits.size());
  }
  if (left) std::ranges::reverse(bits);
  return bits;
}

// "assign y = a & b" is one AND gate, not a buffer after one. The helper that it copies is dropped
// later if nothing else reads it.
void VerilogLogic::drive(WireId wire, Literal value, std::uint64_t line) {
  Module::Gate gate{wire, Kind::and_gate, value.negated, {{value.net}}, line};
  if (const Module::Gate& last = module_.gates.back();
      last.output == value.net && module_.wires[value.net].hidden) {
    gate = {wire, last.kind, last.inverted != value.negated, last.fanins, line};
  }
  module_.gates.push_back(std::move(gate));
}

WireId VerilogLogic::as_wire(Literal value) {
  return value.negated ? module_.add_helper(Kind::and_gate, {value}, lexer_.line()).net : value.net;
}

}  // namespace bddstream::circuit
