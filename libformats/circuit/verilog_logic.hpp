#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "libformats/circuit/module.hpp"
#include "libformats/circuit/verilog_lexer.hpp"

namespace bddstream::circuit {

/// Lowest first.
using Bits = std::vector<Literal>;

/// Verilog widens operands to fit the place where a result goes, which is known only once the
/// whole expression is read. Parts whose width does not depend on that place are already `bits`.
struct Expression {
  enum class Type : std::uint8_t { bits, complement, bitwise, choice, shift, arithmetic };

  Type type = Type::bits;
  std::size_t width = 0;

  /// The value, the condition of a choice, the distance of a shift, or the exponent of a power.
  Bits bits = {};
  std::vector<Expression> operands = {};
  std::string_view symbol = {};  ///< Of a shift or of arithmetic.
  Kind kind = Kind::and_gate;    ///< Of a bitwise operation.
  unsigned height = 0;
  bool is_signed = false;
  bool is_unsized = false;
  bool fills = false;  ///< Widened with its top bit, though unsigned: '1 and 'bx.
};

/// Makes the gates of one module's expressions. Widths and signs follow IEEE 1364-2005, 5.4
/// and 5.5. Constants are folded, and only they can be divided or raised to a power.
class VerilogLogic {
 public:
  VerilogLogic(const VerilogLexer& lexer, Module& module);

  [[nodiscard]] Literal constant(bool value) const { return {zero_, value}; }
  [[nodiscard]] Literal unknown() const { return {unknown_}; }
  Literal combine(Kind kind, Bits operands);
  Literal choose(Literal condition, Literal then, Literal otherwise);

  /// The lowest `width` bits, computed as an assignment to so many bits does.
  Bits evaluate(const Expression& expression, std::size_t width);
  Bits evaluate(const Expression& expression) { return evaluate(expression, expression.width); }

  /// Whether any bit is set.
  Literal truth(const Expression& expression);

  Literal is_less(const Expression& left, const Expression& right);

  /// The operator ===, for which an x equals an x and nothing else.
  Literal is_identical(const Expression& left, const Expression& right);

  /// Whether every operand in it is made of 0 and 1.
  [[nodiscard]] bool is_constant(const Expression& expression) const;

  /// Evaluates a constant expression for a given width, even after the module is read.
  [[nodiscard]] ConstantExpression at_any_width(Expression constant) const;

  /// Nothing unless all bits are constants.
  [[nodiscard]] std::optional<mpz_class> number_of(const Bits& bits, bool is_signed) const;
  [[nodiscard]] Bits bits_of(const mpz_class& number, std::size_t width) const;

  /// Throws if the file would pass the limit on nets with so many more.
  void reserve(std::size_t count);

 private:
  Bits widened(const Expression& expression, std::size_t width, bool is_signed);
  Bits shift(const Expression& expression, Bits bits, bool is_signed);
  Bits calculate(const Expression& expression, const std::vector<Bits>& operands, bool is_signed);
  Bits fold(const Expression& expression, const std::vector<Bits>& operands, bool is_signed);
  Literal carry_of(Literal a, Literal b, Literal carry, Literal differ);
  Bits add(Bits sum, const Bits& addend, Literal carry);
  Bits multiply(const Bits& a, const Bits& b);
  [[nodiscard]] bool has_unknown(const Bits& bits) const;

  const VerilogLexer& lexer_;
  Module& module_;
  WireId unknown_;
  WireId zero_;
  std::uint64_t reserved_ = 0;
};

}  // namespace bddstream::circuit
