#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "libproblem/formats/circuit/module.hpp"
#include "libproblem/formats/circuit/verilog_lexer.hpp"

namespace bddstream::circuit {

/// Lowest first.
using Bits = std::vector<Literal>;

/// Verilog widens operands to fit the place where a result goes, which is known only once the
/// whole expression is read. Parts whose width does not depend on that place are already `bits`.
struct Expression {
  enum class Type : std::uint8_t { bits, complement, bitwise, choice, shift_left, shift_right };

  Type type = Type::bits;
  std::size_t width = 0;

  /// The value, the condition of a choice, or the distance of a shift.
  Bits bits = {};
  std::vector<Expression> operands = {};
  Kind kind = Kind::and_gate;  ///< Of a bitwise operation.
  unsigned height = 0;
  bool is_signed = false;
  bool is_unsized = false;
};

/// Makes the gates of one module's expressions.
class VerilogLogic {
 public:
  VerilogLogic(const VerilogLexer& lexer, Module& module);

  [[nodiscard]] Literal constant(bool value) const { return {zero_, value}; }
  Literal combine(Kind kind, Bits operands);
  Literal choose(Literal condition, Literal then, Literal otherwise);

  /// The lowest `width` bits, computed as an assignment to so many bits does.
  Bits evaluate(const Expression& expression, std::size_t width);
  Bits evaluate(const Expression& expression) { return evaluate(expression, expression.width); }

  /// Whether any bit is set.
  Literal truth(const Expression& expression);

  void drive(WireId wire, Literal value, std::uint64_t line);
  WireId as_wire(Literal value);

  /// Throws if the file would pass the limit on nets with so many more.
  void reserve(std::size_t count);

 private:
  Bits widened(const Expression& expression, std::size_t width);
  Bits shift(Bits bits, const Bits& distance, bool left);

  const VerilogLexer& lexer_;
  Module& module_;
  WireId zero_;
  std::uint64_t reserved_ = 0;
};

/// A vector's declared indices, as in [left:right].
struct Range {
  std::int64_t left = 0;
  std::int64_t right = 0;

  [[nodiscard]] std::size_t width() const {
    return (left < right ? right - left : left - right) + 1;
  }
  [[nodiscard]] std::int64_t index(std::int64_t bit) const {
    return left < right ? right - bit : right + bit;
  }
  [[nodiscard]] std::int64_t bit(std::int64_t index) const {
    return left < right ? right - index : index - right;
  }
  bool operator==(const Range&) const = default;
};

/// Reads one module's expressions, and knows its nets by name.
class ExpressionParser {
 public:
  static constexpr unsigned kDeepestNesting = 500;

  ExpressionParser(VerilogLexer& lexer, Module& module, VerilogLogic& logic)
      : lexer_(lexer), module_(module), logic_(logic) {}

  /// The wires of a net, lowest first. A net may be declared again, with the same range.
  std::vector<WireId> declare(const std::string& name, std::optional<Range> range, bool is_signed);

  std::optional<Range> parse_range();
  Expression parse();

  /// The nets on the left of an assignment.
  std::vector<WireId> parse_target();

 private:
  struct Declaration {
    WireId first;
    std::optional<Range> range;
    bool is_signed;
  };

  Expression parse_binary(int weakest);
  Expression apply(std::string_view symbol, Expression left, Expression right);
  Expression parse_unary();
  Expression parse_primary();
  Expression parse_net();
  Expression parse_concatenation();
  Expression parse_number();
  Expression node(Expression::Type type, std::vector<Expression> operands, Bits bits = {}) const;
  void check_width(std::uint64_t width) const;
  void check_nesting(unsigned depth) const;

  VerilogLexer& lexer_;
  Module& module_;
  VerilogLogic& logic_;
  std::unordered_map<std::string, Declaration> nets_;
  unsigned depth_ = 0;
};

}  // namespace bddstream::circuit
