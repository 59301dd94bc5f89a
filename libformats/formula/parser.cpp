#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/text.hpp"
#include "libformats/formula/builder.hpp"
#include "libformats/formula/formula.hpp"
#include "libformats/formula/lexer.hpp"

namespace bddstream::formula {
namespace {

using Signals = std::vector<Signal>;

/// The binary operators, loosest first.
constexpr TokenKind kOperators[] = {
    TokenKind::equivalence, TokenKind::implication, TokenKind::disjunction, TokenKind::parity,
    TokenKind::conjunction, TokenKind::comparison,  TokenKind::sign,        TokenKind::times};

/// From 1 for the loosest; 0 for what is no binary operator.
std::size_t tightness(TokenKind kind) {
  const auto* const found = std::ranges::find(kOperators, kind);
  return found == std::end(kOperators) ? 0 : found - kOperators + 1;
}

bool is_name(const Token& token) {
  return token.kind == TokenKind::word || token.kind == TokenKind::quoted_name;
}

std::optional<bool> constant_value(const Token& token) {
  if (token.kind == TokenKind::quoted_name) return std::nullopt;
  const std::string word = to_lower(token.text);
  if (word == "0" || word == "false") return false;
  if (word == "1" || word == "true") return true;
  return std::nullopt;
}

// What plain brackets do not recurse through is kept out of line, so that they take little stack.
class Parser {
 public:
  explicit Parser(Input& input) : lexer_(input), builder_(lexer_) {}

  /// An empty input is refused: it is what a failed generator leaves, and would read as true.
  Formula parse() {
    skip_separators();
    if (next_is(TokenKind::end)) throw lexer_.unexpected("a formula");
    Signals constraints;
    while (!next_is(TokenKind::end)) {
      statement(constraints);
      if (!at_statement_end()) throw lexer_.unexpected("an operator");
      skip_separators();
    }
    return std::move(builder_).finish(constraints);
  }

 private:
  [[nodiscard]] bool next_is(TokenKind kind) const { return lexer_.peek().kind == kind; }

  [[nodiscard]] bool at_statement_end() const {
    return next_is(TokenKind::line_end) || next_is(TokenKind::semicolon) || next_is(TokenKind::end);
  }

  void skip_separators() {
    while (at_statement_end() && !next_is(TokenKind::end)) lexer_.take();
  }

  void statement(Signals& constraints) {
    builder_.names().start_statement();
    if (next_is(TokenKind::word) && to_lower(lexer_.peek().text) == "vars") return declaration();
    if (is_name(lexer_.peek()) && !constant_value(lexer_.peek())) {
      Token name = lexer_.take();
      if (next_is(TokenKind::definition)) return definition(name);
      held_name_ = std::move(name);
    }
    constraints.push_back(logical());
  }

  void declaration() {
    lexer_.take();
    do {
      name_or_range([&](const Token& name) { builder_.declare(name); });
    } while (lexer_.take_if(TokenKind::comma) || !at_statement_end());
  }

  void definition(const Token& name) {
    builder_.open_definition();
    take_operator();
    builder_.close_definition(name, expression());
  }

  void name_or_range(const std::function<void(const Token&)>& each) {
    const Token first = take_name();
    if (!lexer_.take_if(TokenKind::range)) return each(first);
    builder_.names().for_each_in_range(first, take_name(), each);
  }

  Token take_name() {
    if (!is_name(lexer_.peek()) || constant_value(lexer_.peek())) throw lexer_.unexpected("a name");
    return lexer_.take();
  }

  Token take_operator() {
    Token token = lexer_.take();
    while (next_is(TokenKind::line_end)) lexer_.take();
    return token;
  }

  Signal logical(std::size_t looser = 0) { return builder_.as_formula(expression(looser)); }

  /// The right operand of an arithmetic operator that has been taken.
  Linear number_after(const Token& sign) {
    return Builder::as_number(expression(tightness(sign.kind)), sign.position);
  }

  Linear negative(Linear number) {
    const Position position = number.position;
    return builder_.multiply(std::move(number), {.constant = -1}, position);
  }

  /// An expression whose operators are all tighter than `looser`.
  Value expression(std::size_t looser = 0) {
    Value value = operand();
    while (tightness(lexer_.peek().kind) > looser) value = chain(value);
    return value;
  }

  /// `first`, and all that follows it by operators of one kind.
  Value chain(Value& first) {
    const TokenKind kind = lexer_.peek().kind;
    if (tightness(kind) < tightness(TokenKind::comparison)) {
      return {logical_chain(kind, builder_.as_formula(first))};
    }
    return numeric_chain(kind, first);
  }

  [[gnu::noinline]] Value numeric_chain(TokenKind kind, Value& first) {
    Linear number = Builder::as_number(std::move(first), lexer_.peek().position);
    if (kind == TokenKind::comparison) return {comparisons(std::move(number))};
    return {.linear = arithmetic_chain(kind, std::move(number))};
  }

  Signal logical_chain(TokenKind kind, Signal first) {
    Signals operands{first};
    while (next_is(kind)) operands.push_back(logical(tightness(take_operator().kind)));
    if (kind == TokenKind::conjunction) return builder_.gates().conjoin(operands);
    if (kind == TokenKind::implication) {  // a -> b -> c is a -> (b -> c), so ~a | ~b | c.
      for (std::size_t i = 0; i + 1 < operands.size(); ++i) operands[i] = ~operands[i];
    }
    if (kind == TokenKind::disjunction || kind == TokenKind::implication) {
      return builder_.gates().disjoin(operands);
    }
    const bool negated = kind == TokenKind::equivalence && operands.size() % 2 == 0;
    return builder_.gates().exclusive_or(operands) ^ negated;
  }

  /// 1 <= s <= 3 is 1 <= s and s <= 3.
  Signal comparisons(Linear left) {
    Signals all;
    while (next_is(TokenKind::comparison)) {
      const Token relation = take_operator();
      Linear right = number_after(relation);
      all.push_back(
          builder_.compare(builder_.add(std::move(left), negative(right)), relation.text));
      left = std::move(right);
    }
    return builder_.gates().conjoin(all);
  }

  Linear arithmetic_chain(TokenKind kind, Linear result) {
    while (next_is(kind)) {
      const Token sign = take_operator();
      Linear next = number_after(sign);
      if (sign.text == "-") next = negative(std::move(next));
      result = kind == TokenKind::times
                   ? builder_.multiply(std::move(result), std::move(next), sign.position)
                   : builder_.add(std::move(result), std::move(next));
    }
    return result;
  }

  Value operand() {
    return held_name_ || !next_is(TokenKind::sign) ? unsigned_operand() : signed_operand();
  }

  [[gnu::noinline]] Value signed_operand() {
    const Token sign = lexer_.take();
    Linear number = Builder::as_number(unsigned_operand(), sign.position);
    return {.linear = sign.text == "-" ? negative(std::move(number)) : std::move(number)};
  }

  Value unsigned_operand() {
    std::optional<bool> negated;
    while (!held_name_ && lexer_.take_if(TokenKind::negation)) negated = !negated.value_or(false);
    Value value = primary();
    if (next_is(TokenKind::range)) {
      throw lexer_.error(lexer_.peek().position,
                         "a range must be a whole argument, as in or(x1..x9)");
    }
    if (negated) value.signal = builder_.as_formula(value) ^ *negated;
    return value;
  }

  Value primary() {
    if (held_name_ || !next_is(TokenKind::open)) return atom();
    const Position opened = open_bracket();
    Value inner = expression();
    close_bracket(opened, "an operator or ')'");
    return inner;
  }

  [[gnu::noinline]] Value atom() {
    if (held_name_) return named(*std::exchange(held_name_, std::nullopt));
    if (is_name(lexer_.peek()) || next_is(TokenKind::number)) return named(lexer_.take());
    throw lexer_.unexpected("a variable, a constant or '('");
  }

  Value named(const Token& name) {
    if (const auto value = constant_value(name)) return {Signal::constant(*value)};
    if (name.kind == TokenKind::number) {
      return {.linear = Linear{{}, mpz_class(name.text, 10), name.position}};
    }
    if (name.kind == TokenKind::word && next_is(TokenKind::open)) return {call(name)};
    return builder_.named(name);
  }

  Position open_bracket() {
    const Position position = lexer_.take().position;
    if (++depth_ > kDeepestNesting) {
      throw lexer_.error(position, "brackets nest deeper than " + std::to_string(kDeepestNesting));
    }
    if (depth_ % 32 == 0) check_stack();
    return position;
  }

  void close_bracket(Position opened, std::string_view wanted) {
    if (next_is(TokenKind::end)) throw lexer_.error(opened, "this '(' is never closed");
    if (!lexer_.take_if(TokenKind::close)) throw lexer_.unexpected(wanted);
    --depth_;
  }

  Signal call(const Token& name) {
    const std::string function = to_lower(name.text);
    const Position opened = open_bracket();
    if (function == "and") return builder_.gates().conjoin(arguments(opened));
    if (function == "or") return builder_.gates().disjoin(arguments(opened));
    if (function == "xor") return builder_.gates().exclusive_or(arguments(opened));
    if (function == "exists" || function == "forall") return quantifier(function, opened);
    if (function == "ite") {
      const Signals operands = arguments(opened);
      if (operands.size() != 3) throw lexer_.error(name.position, "ite takes three operands");
      return builder_.gates().choose(operands[0], operands[1], operands[2]);
    }
    if (function == "maj") {
      const Signals operands = arguments(opened);
      if (operands.size() % 2 == 1) return count(operands, operands.size() / 2 + 1, std::nullopt);
      throw lexer_.error(name.position, "maj takes an odd number of operands");
    }
    return filter(name, opened);
  }

  Signal quantifier(std::string_view function, Position opened) {
    std::vector<Node> variables;
    do {
      name_or_range([&](const Token& name) { variables.push_back(builder_.variable(name)); });
    } while (lexer_.take_if(TokenKind::comma));
    if (!lexer_.take_if(TokenKind::colon)) throw lexer_.unexpected("',' or ':'");
    builder_.open_quantifier(variables);
    const Signal body = logical();
    close_bracket(opened, "an operator or ')'");
    const bool dual = function == "forall";
    return builder_.close_exists(std::move(variables), body ^ dual) ^ dual;
  }

  Signal filter(const Token& name, Position opened) {
    const std::string function = to_lower(name.text);
    std::optional<mpz_class> least;
    std::optional<mpz_class> most;
    if (function == "atmost") {
      most = bound();
    } else if (function == "atleast") {
      least = bound();
    } else if (function == "exactly") {
      least = most = bound();
    } else if (function == "between") {
      least = bound();
      most = bound();
    } else {
      throw lexer_.error(name.position, "unknown function " + quote(name.text) +
                                            "; there are and, or, xor, ite, maj, atmost, atleast, "
                                            "exactly, between, exists and forall");
    }
    return count(arguments(opened), least, most);
  }

  Signal count(const Signals& operands, const std::optional<mpz_class>& least,
               const std::optional<mpz_class>& most) {
    std::vector<network::Term> terms;
    for (const Signal operand : operands) terms.push_back({1, operand});
    return builder_.between(std::move(terms), least, most);
  }

  mpz_class bound() {
    if (!next_is(TokenKind::number)) throw lexer_.unexpected("a whole number");
    mpz_class value(lexer_.take().text, 10);
    if (!next_is(TokenKind::close) && !lexer_.take_if(TokenKind::comma)) {
      throw lexer_.unexpected("','");
    }
    return value;
  }

  Signals arguments(Position opened) {
    Signals operands;
    if (!next_is(TokenKind::close)) argument(operands);
    while (lexer_.take_if(TokenKind::comma)) argument(operands);
    close_bracket(opened, "an operator, ',' or ')'");
    return operands;
  }

  void argument(Signals& operands) {
    if (is_name(lexer_.peek())) {
      Token name = lexer_.take();
      if (lexer_.take_if(TokenKind::range)) {
        return builder_.names().for_each_in_range(name, take_name(), [&](const Token& member) {
          operands.push_back(builder_.as_formula(builder_.named(member)));
        });
      }
      held_name_ = std::move(name);
    }
    operands.push_back(logical());
  }

  Lexer lexer_;
  Builder builder_;
  std::optional<Token> held_name_;  ///< Taken to look for `..` or `:=`, and not yet parsed.
  std::uint32_t depth_ = 0;
};

}  // namespace

Formula parse(Input& input) {
  refuse_long_ranges(input);
  Formula formula;
  run_on_deep_stack([&] { formula = Parser(input).parse(); });
  return formula;
}

Formula parse(std::string_view text) {
  Input input = Input::from_string(std::string(text), "formula");
  return parse(input);
}

}  // namespace bddstream::formula
