#include "libformats/circuit/verilog_logic.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/text.hpp"

namespace bddstream::circuit {

VerilogLogic::VerilogLogic(const VerilogLexer& lexer, Module& module)
    : lexer_(lexer),
      module_(module),
      unknown_(module.add_constant(false, lexer.line())),
      zero_(module.add_constant(false, lexer.line())) {
  module.unknowns.push_back(unknown_);
}

void VerilogLogic::reserve(std::size_t count) {
  reserved_ += count;
  if (reserved_ <= kMostNets) return;
  throw lexer_.error("the module passes the limit of " + std::to_string(kMostNets) + " nets");
}

Literal VerilogLogic::combine(Kind kind, Bits operands) {
  const Literal neutral = constant(kind == Kind::and_gate);
  std::erase(operands, neutral);
  const std::size_t others = std::erase(operands, ~neutral);
  if (kind != Kind::xor_gate && others > 0) return ~neutral;
  Literal result = operands.empty() ? neutral : operands[0];
  if (operands.size() > 1) {
    reserve(1);
    result = module_.add_helper(kind, std::move(operands), lexer_.line());
  }
  return others % 2 != 0 ? ~result : result;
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
  Bits bits = widened(expression, std::max(width, expression.width), expression.is_signed);
  bits.resize(width);
  return bits;
}

Bits VerilogLogic::widened(const Expression& expression, std::size_t width, bool is_signed) {
  using Type = Expression::Type;
  if (expression.width == 0) throw lexer_.error("an expression has no bits");
  if (expression.type == Type::bits) {
    Bits bits = expression.bits;
    bits.resize(width, is_signed || expression.fills ? expression.bits.back() : constant(false));
    return bits;
  }
  std::vector<Bits> operands;
  operands.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) {
    operands.push_back(widened(operand, width, is_signed));
  }
  if (expression.type == Type::shift) return shift(expression, std::move(operands[0]), is_signed);
  if (expression.type == Type::arithmetic) return calculate(expression, operands, is_signed);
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
Bits VerilogLogic::shift(const Expression& expression, Bits bits, bool is_signed) {
  const bool left = expression.symbol[0] == '<';
  const Literal fill = is_signed && expression.symbol == ">>>" ? bits.back() : constant(false);
  if (left) std::ranges::reverse(bits);
  std::size_t step = 1;
  for (const Literal moves : expression.bits) {
    reserve(moves == constant(false) ? 0 : bits.size());
    for (std::size_t i = 0; i < bits.size() && moves != constant(false); ++i) {
      bits[i] = choose(moves, i + step < bits.size() ? bits[i + step] : fill, bits[i]);
    }
    step = std::min(2 * step, bits.size());
  }
  if (left) std::ranges::reverse(bits);
  return bits;
}

std::optional<mpz_class> VerilogLogic::number_of(const Bits& bits, bool is_signed) const {
  mpz_class number;
  for (std::size_t i = bits.size(); i-- > 0;) {
    if (bits[i].net != zero_) return std::nullopt;
    if (bits[i].negated) mpz_setbit(number.get_mpz_t(), i);
  }
  if (is_signed && bits.back().negated) number -= mpz_class(1) << bits.size();
  return number;
}

Bits VerilogLogic::bits_of(const mpz_class& number, std::size_t width) const {
  Bits bits(width);
  for (std::size_t i = 0; i < width; ++i)
    bits[i] = constant(mpz_tstbit(number.get_mpz_t(), i) != 0);
  return bits;
}

bool VerilogLogic::has_unknown(const Bits& bits) const {
  return std::ranges::count(bits, unknown_, &Literal::net) > 0;
}

bool VerilogLogic::is_constant(const Expression& expression) const {
  const auto is_known = [&](Literal bit) { return bit.net == zero_; };
  const auto holds = [&](const Expression& operand) { return is_constant(operand); };
  return std::ranges::all_of(expression.bits, is_known) &&
         std::ranges::all_of(expression.operands, holds);
}

ConstantExpression VerilogLogic::at_any_width(Expression constant) const {
  return [lexer = lexer_, zero = zero_, constant = std::move(constant)](std::size_t width) {
    Module scratch;
    VerilogLogic logic(lexer, scratch);
    logic.zero_ = zero;
    std::vector<bool> values;
    for (const Literal bit : logic.evaluate(constant, width)) values.push_back(bit.negated);
    return values;
  };
}

Literal VerilogLogic::is_identical(const Expression& left, const Expression& right) {
  const std::size_t width = std::max(left.width, right.width);
  const bool is_signed = left.is_signed && right.is_signed;
  const std::array sides{widened(left, width, is_signed), widened(right, width, is_signed)};
  Bits differences;
  for (std::size_t i = 0; i < width; ++i) {
    const Bits pair{sides[0][i], sides[1][i]};
    for (const Literal bit : pair) {
      if (bit.net != unknown_) module_.exact_operands.push_back({bit.net, lexer_.line()});
    }
    differences.push_back(has_unknown(pair) ? constant(pair[0].net != pair[1].net)
                                            : combine(Kind::xor_gate, pair));
  }
  return ~combine(Kind::or_gate, std::move(differences));
}

// left < right where right + ~left carries. Signed words are compared with their signs turned over.
Literal VerilogLogic::is_less(const Expression& left, const Expression& right) {
  const std::size_t width = std::max(left.width, right.width);
  const bool is_signed = left.is_signed && right.is_signed;
  Bits low = widened(left, width, is_signed);
  Bits high = widened(right, width, is_signed);
  if (has_unknown(low) || has_unknown(high)) return unknown();
  if (is_signed) std::swap(low.back(), high.back());
  Literal less = constant(false);
  for (std::size_t i = 0; i < width; ++i) {
    less = carry_of(~low[i], high[i], less, combine(Kind::xor_gate, {~low[i], high[i]}));
  }
  return less;
}

/// The majority of three bits, given whether the first two differ.
Literal VerilogLogic::carry_of(Literal a, Literal b, Literal carry, Literal differ) {
  return combine(Kind::or_gate,
                 {combine(Kind::and_gate, {a, b}), combine(Kind::and_gate, {differ, carry})});
}

// A ripple-carry adder.
Bits VerilogLogic::add(Bits sum, const Bits& addend, Literal carry) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const Literal differ = combine(Kind::xor_gate, {sum[i], addend[i]});
    const Literal next = carry_of(sum[i], addend[i], carry, differ);
    sum[i] = combine(Kind::xor_gate, {differ, std::exchange(carry, next)});
  }
  return sum;
}

// An array multiplier, with a row for each bit of b. The top bit of b, and the copies of it that
// extend its sign, together weigh minus the lowest of them, so they take one row, which is
// subtracted.
Bits VerilogLogic::multiply(const Bits& a, const Bits& b) {
  const std::size_t width = a.size();
  std::size_t sign = width - 1;
  while (sign > 0 && b[sign - 1] == b.back()) --sign;
  Bits product(width, constant(false));
  for (std::size_t row = 0; row <= sign; ++row) {
    if (b[row] == constant(false)) continue;
    reserve(width);
    const bool subtracts = row == sign;
    Bits term(width, constant(subtracts));
    for (std::size_t i = row; i < width; ++i) {
      const Literal bit = combine(Kind::and_gate, {a[i - row], b[row]});
      term[i] = subtracts ? ~bit : bit;
    }
    product = add(std::move(product), term, constant(subtracts));
  }
  return product;
}

Bits VerilogLogic::calculate(const Expression& expression, const std::vector<Bits>& operands,
                             bool is_signed) {
  const std::string_view symbol = expression.symbol;
  const std::size_t width = operands[0].size();
  const auto is_unknown = [&](const Bits& bits) { return has_unknown(bits); };
  if (std::ranges::any_of(operands, is_unknown)) {
    Bits all_unknown(width, unknown());
    return all_unknown;
  }
  const auto is_number = [&](const Bits& bits) { return number_of(bits, false).has_value(); };
  if (std::ranges::all_of(operands, is_number) || !is_listed(symbol, "+ - *")) {
    return fold(expression, operands, is_signed);
  }
  if (symbol == "*") return multiply(operands[0], operands[1]);
  if (symbol == "+") return add(operands[0], operands[1], constant(false));
  Bits complement = operands.back();
  for (Literal& bit : complement) bit = ~bit;
  return add(operands.size() == 1 ? bits_of(0, width) : operands[0], complement, constant(true));
}

/// Arithmetic on constants. It throws if an operand is not one.
Bits VerilogLogic::fold(const Expression& expression, const std::vector<Bits>& operands,
                        bool is_signed) {
  const std::string_view symbol = expression.symbol;
  const std::size_t width = operands[0].size();
  const auto constant_of = [&](const Bits& bits, bool has_sign) {
    if (auto number = number_of(bits, has_sign)) return std::move(*number);
    throw lexer_.not_gate_level(quote(symbol));
  };
  mpz_class value = constant_of(operands[0], is_signed);
  if (symbol == "**") {
    const mpz_class exponent = constant_of(expression.bits, false);
    if (!exponent.fits_sint_p()) throw lexer_.error("the exponent is too large");
    const mpz_class modulus = mpz_class(1) << width;
    mpz_powm(value.get_mpz_t(), value.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
    return bits_of(value, width);
  }
  if (operands.size() == 1) return bits_of(-value, width);
  const mpz_class other = constant_of(operands[1], is_signed);
  if (symbol == "+") return bits_of(value + other, width);
  if (symbol == "-") return bits_of(value - other, width);
  if (symbol == "*") return bits_of(value * other, width);
  if (other == 0) throw lexer_.error("a constant is divided by zero");
  return symbol == "/" ? bits_of(value / other, width) : bits_of(value % other, width);
}

}  // namespace bddstream::circuit
