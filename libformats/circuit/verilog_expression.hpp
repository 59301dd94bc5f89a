#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libformats/circuit/verilog_logic.hpp"

namespace bddstream::circuit {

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

/// Reads one module's expressions, and knows its nets and parameters by name.
class ExpressionParser {
 public:
  /// What reading a net gives, where that is not always the net itself.
  using NetReader = std::function<Literal(WireId)>;

  ExpressionParser(VerilogLexer& lexer, Module& module, VerilogLogic& logic)
      : lexer_(lexer), module_(module), logic_(logic) {}

  /// The wires of a net, lowest first. A net may be declared again, with the same range.
  std::vector<WireId> declare(const std::string& name, std::optional<Range> range, bool is_signed);
  void declare_parameter(const std::string& name, Range range, const Expression& value,
                         bool is_signed);
  [[nodiscard]] bool is_declared(std::string_view name) const { return find(name) != nullptr; }

  /// Reads the name of a one-bit net if that is the whole of a connection, as nearly all are.
  std::optional<WireId> accept_plain_net();

  std::optional<Range> parse_range();
  Expression parse(const NetReader& read = {});

  /// The nets on the left of an assignment.
  std::vector<WireId> parse_target();

  /// A constant as another module can take it, and back.
  Module::Parameter parse_parameter_value(std::size_t least_width = 0);
  [[nodiscard]] Expression value_of(const Module::Parameter& parameter) const;

  /// Makes the constant bits of `value` the wires' reset values.
  void set_initial(const std::vector<WireId>& wires, const Expression& value);

 private:
  struct Declaration {
    std::string name;
    WireId first;
    std::optional<Range> range;
    bool is_signed;
    Bits value = {};  ///< Of a parameter.
  };

  [[nodiscard]] auto declared_names() const {
    return [this](NameIndex::Number i) -> std::string_view { return declarations_[i].name; };
  }
  [[nodiscard]] const Declaration* find(std::string_view name) const;

  /// The earlier declaration of that name, or else this one, and whether it is this one.
  std::pair<Declaration&, bool> enter(Declaration declaration);

  Expression parse_choice();
  Expression parse_binary(int weakest);
  Expression apply(std::string_view symbol, Expression left, Expression right);
  Expression apply_bitwise(std::string_view symbol, Expression left, Expression right);
  Expression parse_unary();
  Expression parse_primary();
  Expression parse_call();
  Expression parse_name();
  Bits parse_select(const std::string& name, const Declaration& declared);
  Bits select(const Declaration& declared, std::int64_t low, std::int64_t high);
  Expression parse_concatenation();
  Expression parse_number();
  std::int64_t integer_of(const Expression& expression);
  template <class... Operands>
  Expression node(Expression parent, Operands... operands) const;
  void check_width(std::uint64_t width) const;
  void check_nesting(unsigned depth) const;

  VerilogLexer& lexer_;
  Module& module_;
  VerilogLogic& logic_;
  std::deque<Declaration>
      declarations_;  // A select's index may declare a net, so they must not move.
  NameIndex names_;
  NetReader read_;
  unsigned depth_ = 0;
};

}  // namespace bddstream::circuit
