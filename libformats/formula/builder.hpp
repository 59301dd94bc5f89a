#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "libformats/formula/formula.hpp"
#include "libformats/formula/lexer.hpp"
#include "libformats/formula/names.hpp"
#include "libformats/formula/scopes.hpp"

namespace bddstream::formula {

/// What an expression stands for: a number if `linear` is set, and otherwise a formula.
struct Value {
  Signal signal = {};
  std::optional<Linear> linear = {};
};

/// Gives meaning to what the parser recognises, and holds the formula to its limits.
class Builder {
 public:
  explicit Builder(const Lexer& lexer) : lexer_(lexer), names_(lexer) {}

  void start_statement() { names_.start_statement(); }

  /// Counts one operator.
  network::NetworkBuilder& gates();

  /// A definition or a variable.
  Value named(const Token& name);
  void declare(const Token& name);
  /// A name in the list of a quantifier.
  Node variable(const Token& name);

  void open_definition() { scopes_.open(); }
  void close_definition(const Token& name, Value value);
  void open_quantifier(const std::vector<Node>& variables) { scopes_.open(variables); }
  Signal close_exists(std::vector<Node> variables, Signal body);

  /// Refuses a number.
  [[nodiscard]] Signal as_formula(const Value& value) const;
  /// A formula is 1 or 0.
  static Linear as_number(Value value, Position position);

  // These are in arithmetic.cpp.
  static Linear decimal(const Token& number);
  Linear add(Linear a, Linear b);
  Linear subtract(Linear a, Linear b);
  Linear multiply(Linear a, Linear b, Position position);
  Linear operate(Operation operation, Position position);
  /// A binary number, lowest bit first.
  Linear word(std::span<const Signal> bits, bool is_signed, Position position);
  Signal between(std::vector<network::Term> terms, std::optional<mpz_class> least,
                 std::optional<mpz_class> most);
  /// `relation` is one of < <= == != >= >, and relates `difference` to 0.
  Signal compare(Linear difference, std::string_view relation);

  Formula finish(const std::vector<Signal>& constraints, std::optional<Linear> number = {}) &&;

 private:
  struct Definition {
    Value value;
    Scopes::Id scope;
    std::uint64_t line;
  };

  // How many inputs there are is known only at the end. Until then each kind has room for the most.
  static constexpr Node kFirstSum = 1 + kMaxLevel;
  static constexpr Node kFirstQuantifier = kFirstSum + kMostOperands;
  static constexpr Node kFirstGate = kFirstQuantifier + kMostOperands;

  void refuse_if_defined(const Token& name) const;
  void count_operands(std::uint64_t count, Position position);
  void close_up(std::span<Signal> signals) const;
  void close_up(Linear& number) const;

  void scale(Linear& number, const mpz_class& factor, Position position);
  void check_digits(const mpz_class& number, Position position);
  Linear written_out(Linear number);
  Linear written_out(const Operation& operation, Position position);
  Linear distribute(Linear a, Linear b, Position position);
  Linear choose(Signal condition, Linear then, Linear otherwise, Position position);

  const Lexer& lexer_;
  Formula formula_;
  Names names_;
  Scopes scopes_;
  std::unordered_map<std::string, Definition> definitions_;
  network::NetworkBuilder gates_{kFirstGate - 1};
  std::unordered_map<std::uint32_t, Linear> written_out_;  // By operation.
};

/// A few bytes of ranges can stand for more operands than the limit. This adds up those near the
/// start of the input, which it leaves unread, so as to refuse them before any is written out.
void refuse_long_ranges(Input& input);

}  // namespace bddstream::formula
