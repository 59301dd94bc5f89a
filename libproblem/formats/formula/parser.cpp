#include <algorithm>
#include <optional>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/text.hpp"
#include "libproblem/formats/formula/builder.hpp"
#include "libproblem/formats/formula/formula.hpp"
#include "libproblem/formats/formula/lexer.hpp"

namespace bddstream::formula {
namespace {

using Signals = std::vector<Signal>;

/// The binary operators, loosest first.
constexpr TokenKind kOperators[] = {TokenKind::equivalence, TokenKind::implication,
                                    TokenKind::disjunction, TokenKind::parity,
                                    TokenKind::conjunction};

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
    return builder_.finish(constraints);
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
    if (next_is(TokenKind::word) && to_lower(lexer_.peek().text) == "vars") return declaration();
    constraints.push_back(expression());
  }

  void declaration() {
    lexer_.take();
    do {
      const Token first = take_name();
      Signals declared;
      if (lexer_.take_if(TokenKind::range)) {
        builder_.range(first, take_name(), declared);
      } else {
        builder_.variable(first);
      }
    } while (lexer_.take_if(TokenKind::comma) || !at_statement_end());
  }

  Token take_name() {
    if (!is_name(lexer_.peek()) || constant_value(lexer_.peek())) throw lexer_.unexpected("a name");
    return lexer_.take();
  }

  /// An expression whose operators bind at least as tightly as kOperators[rank].
  Signal expression(std::size_t rank = 0) {
    if (rank == std::size(kOperators)) return operand();
    const Signal first = expression(rank + 1);
    if (!next_is(kOperators[rank])) return first;
    Signals operands{first};
    while (lexer_.take_if(kOperators[rank])) {
      while (next_is(TokenKind::line_end)) lexer_.take();
      operands.push_back(expression(rank + 1));
    }
    return chain(kOperators[rank], operands);
  }

  Signal chain(TokenKind kind, Signals& operands) {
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

  Signal operand() {
    bool negated = false;
    while (!held_name_ && lexer_.take_if(TokenKind::negation)) negated = !negated;
    const Signal node = primary();
    if (next_is(TokenKind::range)) {
      throw lexer_.error(lexer_.peek().position,
                         "a range must be a whole argument, as in or(x1..x9)");
    }
    return node ^ negated;
  }

  Signal primary() {
    if (held_name_) return named(*std::exchange(held_name_, std::nullopt));
    if (next_is(TokenKind::open)) {
      const Position opened = open_bracket();
      const Signal inner = expression();
      close_bracket(opened, "an operator or ')'");
      return inner;
    }
    if (is_name(lexer_.peek()) || constant_value(lexer_.peek())) return named(lexer_.take());
    throw lexer_.unexpected("a variable, a constant or '('");
  }

  Signal named(const Token& name) {
    if (const auto value = constant_value(name)) return Signal::constant(*value);
    if (name.kind == TokenKind::word && next_is(TokenKind::open)) return call(name);
    return builder_.variable(name);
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
    if (function == "ite") {
      const Signals operands = arguments(opened);
      if (operands.size() != 3) throw lexer_.error(name.position, "ite takes three operands");
      return builder_.gates().choose(operands[0], operands[1], operands[2]);
    }
    if (function == "maj") {
      const Signals operands = arguments(opened);
      if (operands.size() % 2 == 1) {
        return builder_.between(operands.size() / 2 + 1, operands.size(), operands);
      }
      throw lexer_.error(name.position, "maj takes an odd number of operands");
    }
    return filter(name, opened);
  }

  Signal filter(const Token& name, Position opened) {
    const std::string function = to_lower(name.text);
    std::uint64_t least = 0;
    std::uint64_t most = UINT64_MAX;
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
                                            "exactly and between");
    }
    return builder_.between(least, most, arguments(opened));
  }

  std::uint64_t bound() {
    if (!next_is(TokenKind::number)) throw lexer_.unexpected("a whole number");
    const std::uint64_t value = parse_unsigned(lexer_.take().text).value_or(UINT64_MAX);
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
      if (lexer_.take_if(TokenKind::range)) return builder_.range(name, take_name(), operands);
      held_name_ = std::move(name);
    }
    operands.push_back(expression());
  }

  Lexer lexer_;
  Builder builder_;
  std::optional<Token> held_name_;  ///< Taken to look for `..` after it, and not yet parsed.
  std::uint32_t depth_ = 0;
};

}  // namespace

Formula parse(Input& input) {
  Formula formula;
  run_on_deep_stack([&] { formula = Parser(input).parse(); });
  return formula;
}

Formula parse(std::string_view text) {
  Input input = Input::from_string(std::string(text), "formula");
  return parse(input);
}

}  // namespace bddstream::formula
