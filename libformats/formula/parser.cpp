#include <functional>
#include <optional>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/text.hpp"
#include "libformats/formula/builder.hpp"
#include "libformats/formula/formula.hpp"
#include "libformats/formula/lexer.hpp"
#include "libformats/formula/names.hpp"

namespace bddstream::formula {
namespace {

using Signals = std::vector<Signal>;

/// Every binary operator is tighter than this, and nothing else is.
constexpr TokenKind kLoosest = TokenKind::end;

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
  Parser(Input& input, bool wants_number)
      : lexer_(input), builder_(lexer_), wants_number_(wants_number) {}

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
    if (wants_number_ && !number_) throw lexer_.unexpected("a number");
    return std::move(builder_).finish(constraints, std::move(number_));
  }

 private:
  [[nodiscard]] bool next_is(TokenKind kind) const { return lexer_.peek().kind == kind; }

  [[nodiscard]] bool at_statement_end() const {
    return next_is(TokenKind::line_end) || next_is(TokenKind::semicolon) || next_is(TokenKind::end);
  }

  bool at_name_before(TokenKind kind) {
    return is_name(lexer_.peek()) && lexer_.peek_second().kind == kind;
  }

  void skip_separators() {
    while (at_statement_end() && !next_is(TokenKind::end)) lexer_.take();
  }

  void statement(Signals& constraints) {
    builder_.start_statement();
    if (next_is(TokenKind::word) && to_lower(lexer_.peek().text) == "vars") return declaration();
    if (at_name_before(TokenKind::definition) && !constant_value(lexer_.peek()))
      return definition();
    if (!wants_number_) return constraints.push_back(logical());
    const Position start = lexer_.peek().position;
    if (number_) {
      throw lexer_.error(start,
                         "this is a second number, and a stream holds one; to go on over a line "
                         "end, leave the operator at the end of the line");
    }
    number_ = Builder::as_number(expression(), start);
  }

  void declaration() {
    lexer_.take();
    do {
      name_or_range([&](const Token& name) { builder_.declare(name); });
    } while (lexer_.take_if(TokenKind::comma) || !at_statement_end());
  }

  void definition() {
    const Token name = lexer_.take();
    builder_.open_definition();
    take_operator();
    builder_.close_definition(name, expression());
  }

  void name_or_range(const std::function<void(const Token&)>& each) {
    Token name = take_name();
    if (!lexer_.take_if(TokenKind::range)) return each(name);
    const detail::NameRange names = name_range(lexer_, name, take_name());
    for (std::uint64_t index = 0; index < names.size(); ++index) {
      name.text = names[index];
      each(name);
    }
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

  Signal logical(TokenKind looser = kLoosest) { return builder_.as_formula(expression(looser)); }

  /// The right operand of an arithmetic operator that has been taken.
  Linear number_after(const Token& sign) {
    return Builder::as_number(expression(sign.kind), sign.position);
  }

  /// An expression whose operators are all tighter than `looser`.
  Value expression(TokenKind looser = kLoosest) {
    Value value = next_is(TokenKind::sign) ? signed_operand() : unsigned_operand();
    while (lexer_.peek().kind > looser) value = chain(value);
    return value;
  }

  /// `first`, and all that follows it by operators of one kind.
  Value chain(Value& first) {
    const TokenKind kind = lexer_.peek().kind;
    if (kind >= TokenKind::comparison) return numeric_chain(kind, first);
    return {logical_chain(kind, builder_.as_formula(first))};
  }

  [[gnu::noinline]] Value numeric_chain(TokenKind kind, Value& first) {
    Linear number = Builder::as_number(std::move(first), lexer_.peek().position);
    if (kind == TokenKind::comparison) return {comparisons(std::move(number))};
    return {.linear = arithmetic_chain(kind, std::move(number))};
  }

  Signal logical_chain(TokenKind kind, Signal first) {
    Signals operands{first};
    while (next_is(kind)) operands.push_back(logical(take_operator().kind));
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
      all.push_back(builder_.compare(builder_.subtract(std::move(left), right), relation.text));
      left = std::move(right);
    }
    return builder_.gates().conjoin(all);
  }

  Linear arithmetic_chain(TokenKind kind, Linear result) {
    while (next_is(kind)) {
      const Token sign = take_operator();
      Linear next = number_after(sign);
      result = sign.text == "*"
                   ? builder_.multiply(std::move(result), std::move(next), sign.position)
               : sign.text == "-" ? builder_.subtract(std::move(result), std::move(next))
                                  : builder_.add(std::move(result), std::move(next));
    }
    return result;
  }

  [[gnu::noinline]] Value signed_operand() {
    const Token sign = lexer_.take();
    Linear number = Builder::as_number(unsigned_operand(), sign.position);
    if (sign.text == "+") return {.linear = std::move(number)};
    return {.linear = builder_.multiply(std::move(number), {.constant = -1}, sign.position)};
  }

  Value unsigned_operand() {
    std::optional<bool> negated;
    while (lexer_.take_if(TokenKind::negation)) negated = !negated.value_or(false);
    Value value = primary();
    if (next_is(TokenKind::range)) {
      throw lexer_.error(lexer_.peek().position,
                         "a range must be a whole argument, as in or(x1..x9)");
    }
    if (negated) value.signal = builder_.as_formula(value) ^ *negated;
    return value;
  }

  Value primary() {
    if (!next_is(TokenKind::open)) return atom();
    const Position opened = open_bracket();
    Value inner = expression();
    close_bracket(opened, "an operator or ')'");
    return inner;
  }

  [[gnu::noinline]] Value atom() {
    if (!is_name(lexer_.peek()) && !next_is(TokenKind::number)) {
      throw lexer_.unexpected("a variable, a constant or '('");
    }
    const Token name = lexer_.take();
    if (const auto value = constant_value(name)) return {Signal::constant(*value)};
    if (name.kind == TokenKind::number) return {.linear = Builder::decimal(name)};
    if (name.kind == TokenKind::word && next_is(TokenKind::open)) return call(name);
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

  Value call(const Token& name) {
    const std::string function = to_lower(name.text);
    const Position opened = open_bracket();
    if (function == "ite") return choice(name, opened);
    if (function == "word" || function == "signed") {
      return {.linear = builder_.word(arguments(opened), function == "signed", name.position)};
    }
    if (function == "min" || function == "max" || function == "abs") {
      return {.linear = numeric_call(function, name.position, opened)};
    }
    return {logical_call(name, opened)};
  }

  /// It is a formula if both branches are.
  [[gnu::noinline]] Value choice(const Token& name, Position opened) {
    std::vector<Value> operands;
    for_each_argument(opened, [&](Value operand) { operands.push_back(std::move(operand)); });
    if (operands.size() != 3) throw lexer_.error(name.position, "ite takes three operands");
    const Signal condition = builder_.as_formula(operands[0]);
    if (!operands[1].linear && !operands[2].linear) {
      return {builder_.gates().choose(condition, operands[1].signal, operands[2].signal)};
    }
    std::vector<Linear> branches;
    for (Value& branch : std::span(operands).subspan(1)) {
      branches.push_back(Builder::as_number(std::move(branch), name.position));
    }
    return {.linear = builder_.operate({Operation::Kind::choice, std::move(branches), condition},
                                       name.position)};
  }

  [[gnu::noinline]] Linear numeric_call(std::string_view function, Position position,
                                        Position opened) {
    std::vector<Linear> operands;
    for_each_argument(opened, [&](Value operand) {
      operands.push_back(Builder::as_number(std::move(operand), position));
    });
    if (function == "abs") {
      if (operands.size() != 1) throw lexer_.error(position, "abs takes one operand");
      return builder_.operate({Operation::Kind::absolute, std::move(operands)}, position);
    }
    if (operands.empty()) throw lexer_.error(position, std::string(function) + " needs an operand");
    const auto kind = function == "min" ? Operation::Kind::minimum : Operation::Kind::maximum;
    const auto take = [](Linear& operand) { return std::move(operand); };
    return detail::fold_balanced(std::span(operands), take, [&](Linear a, Linear b) {
      return builder_.operate({kind, {std::move(a), std::move(b)}}, position);
    });
  }

  Signal logical_call(const Token& name, Position opened) {
    const std::string function = to_lower(name.text);
    if (is_listed(function, "atmost atleast exactly between")) return filter(function, opened);
    if (function == "and") return builder_.gates().conjoin(arguments(opened));
    if (function == "or") return builder_.gates().disjoin(arguments(opened));
    if (function == "xor") return builder_.gates().exclusive_or(arguments(opened));
    if (function == "exists" || function == "forall") return quantifier(function, opened);
    if (function == "maj") {
      const Signals operands = arguments(opened);
      if (operands.size() % 2 == 1) return count(operands, operands.size() / 2 + 1, std::nullopt);
      throw lexer_.error(name.position, "maj takes an odd number of operands");
    }
    throw lexer_.error(name.position,
                       "unknown function " + quote(name.text) +
                           "; there are and, or, xor, ite, maj, atmost, atleast, "
                           "exactly, between, exists, forall, min, max, abs, word and signed");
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

  Signal filter(std::string_view function, Position opened) {
    std::optional<mpz_class> least;
    std::optional<mpz_class> most;
    if (function != "atmost") least = bound();
    if (function != "atleast") most = function == "exactly" ? *least : bound();
    return count(arguments(opened), least, most);
  }

  Signal count(const Signals& operands, const std::optional<mpz_class>& least,
               const std::optional<mpz_class>& most) {
    std::vector<network::Term> terms;
    for (const Signal operand : operands) terms.push_back({1, operand});
    return builder_.between(std::move(terms), least, most);
  }

  mpz_class bound() {
    if (!next_is(TokenKind::number) || lexer_.peek().text.find('.') != std::string::npos) {
      throw lexer_.unexpected("a whole number");
    }
    mpz_class value(lexer_.take().text, 10);
    if (!next_is(TokenKind::close) && !lexer_.take_if(TokenKind::comma)) {
      throw lexer_.unexpected("','");
    }
    return value;
  }

  Signals arguments(Position opened) {
    Signals operands;
    for_each_argument(
        opened, [&](const Value& operand) { operands.push_back(builder_.as_formula(operand)); });
    return operands;
  }

  template <class Take>
  void for_each_argument(Position opened, const Take& take) {
    if (!next_is(TokenKind::close)) argument(take);
    while (lexer_.take_if(TokenKind::comma)) argument(take);
    close_bracket(opened, "an operator, ',' or ')'");
  }

  template <class Take>
  void argument(const Take& take) {
    if (!at_name_before(TokenKind::range)) return take(expression());
    name_or_range([&](const Token& member) { take(builder_.named(member)); });
  }

  Lexer lexer_;
  Builder builder_;
  std::uint32_t depth_ = 0;
  bool wants_number_;
  std::optional<Linear> number_;
};

Formula parse_input(Input& input, bool wants_number) {
  refuse_long_ranges(input);
  Formula formula;
  run_on_deep_stack([&] { formula = Parser(input, wants_number).parse(); });
  return formula;
}

}  // namespace

Formula parse(Input& input) {
  return parse_input(input, false);
}

Formula parse_number(Input& input) {
  return parse_input(input, true);
}

Formula parse(std::string_view text) {
  Input input = Input::from_string(std::string(text), "formula");
  return parse(input);
}

}  // namespace bddstream::formula
