#include "libproblem/formats/circuit/verilog_expression.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "bddstream/text.hpp"

namespace bddstream::circuit {
namespace {

constexpr std::uint64_t kWidestVector = 65'536;
constexpr std::size_t kUnsizedWidth = 32;

/// How tightly the operator at the lexer binds; 0 if there is none.
int binding_power(const VerilogLexer& lexer) {
  static constexpr std::array<std::pair<std::string_view, int>, 13> kOperators{{{"||", 1},
                                                                                {"&&", 2},
                                                                                {"|", 3},
                                                                                {"^", 4},
                                                                                {"~^", 4},
                                                                                {"^~", 4},
                                                                                {"&", 5},
                                                                                {"==", 6},
                                                                                {"!=", 6},
                                                                                {"===", 6},
                                                                                {"!==", 6},
                                                                                {"<<", 7},
                                                                                {">>", 7}}};
  if (lexer.type() != VerilogLexer::Type::symbol) return 0;
  for (const auto& [symbol, power] : kOperators) {
    if (lexer.at(symbol)) return power;
  }
  if (std::string_view("+-*/%<>").find(lexer.text()[0]) != std::string_view::npos) {
    throw lexer.error(quote(lexer.text()) +
                      " is not gate-level Verilog; synthesise the file first");
  }
  return 0;
}

Kind kind_of_operator(std::string_view symbol) {
  if (symbol.ends_with('&')) return Kind::and_gate;
  return symbol.ends_with('|') ? Kind::or_gate : Kind::xor_gate;
}

Expression leaf(Bits bits) {
  const std::size_t width = bits.size();
  return {Expression::Type::bits, width, std::move(bits)};
}

template <typename... Operands>
std::vector<Expression> list_of(Operands... operands) {
  std::vector<Expression> list;
  (list.push_back(std::move(operands)), ...);
  return list;
}

/// '0', '1' or 'x' for each bit, lowest first; nothing if the digits do not fit the base.
std::optional<std::string> bits_of_digits(char base, std::string_view digits) {
  std::string bits;
  if (base == 'd' && digits != "x" && digits != "z") {
    const auto value = parse_unsigned(digits);
    if (!value) return std::nullopt;
    for (std::uint64_t rest = *value; rest != 0; rest /= 2) bits += rest % 2 != 0 ? '1' : '0';
    return bits;
  }
  const std::size_t digit_bits = std::string_view(" bdoh").find(base);
  if (digit_bits == std::string_view::npos || digits.empty()) return std::nullopt;
  for (; !digits.empty(); digits.remove_suffix(1)) {
    const char digit = digits.back();
    const bool unknown = digit == 'x' || digit == 'z';
    const std::size_t value = std::string_view("0123456789abcdef").find(digit);
    if (!unknown && value >> digit_bits != 0) return std::nullopt;
    for (std::size_t i = 0; i < digit_bits; ++i) bits += unknown ? 'x' : "01"[value >> i & 1];
  }
  return bits;
}

}  // namespace

void ExpressionParser::check_width(std::uint64_t width) const {
  if (width > 0 && width <= kWidestVector) return;
  throw lexer_.error("a vector must have from 1 to " + std::to_string(kWidestVector) + " bits");
}

void ExpressionParser::check_nesting(unsigned depth) const {
  if (depth <= kDeepestNesting) return;
  throw lexer_.error("the expression passes the limit of " + std::to_string(kDeepestNesting) +
                     " levels");
}

std::vector<WireId> ExpressionParser::declare(const std::string& name, std::optional<Range> range,
                                              bool is_signed) {
  const auto first = static_cast<WireId>(module_.wires.size());
  const auto [entry, is_new] = nets_.try_emplace(name, Declaration{first, range, is_signed});
  if (entry->second.range != range) {
    throw lexer_.error(quote(name) + " was used or declared before with another range");
  }
  entry->second.is_signed |= is_signed;
  std::vector<WireId> wires(range ? range->width() : 1);
  std::iota(wires.begin(), wires.end(), entry->second.first);
  if (!is_new) return wires;
  logic_.reserve(wires.size());
  for (const WireId wire : wires) {
    module_.add_wire(range ? name + "[" + std::to_string(range->index(wire - first)) + "]" : name);
  }
  return wires;
}

std::optional<Range> ExpressionParser::parse_range() {
  if (!lexer_.accept("[")) return std::nullopt;
  Range range;
  range.left = lexer_.expect_integer();
  range.right = lexer_.accept(":") ? lexer_.expect_integer() : range.left;
  check_width(range.width());
  lexer_.expect("]");
  return range;
}

std::vector<WireId> ExpressionParser::parse_target() {
  const Expression target = parse_primary();
  const auto is_net = [&](Literal bit) { return !bit.negated && !module_.wires[bit.net].hidden; };
  if (target.type != Expression::Type::bits || !std::ranges::all_of(target.bits, is_net)) {
    throw lexer_.error("only nets can be driven");
  }
  std::vector<WireId> wires;
  for (const Literal bit : target.bits) wires.push_back(bit.net);
  return wires;
}

Expression ExpressionParser::node(Expression::Type type, std::vector<Expression> operands,
                                  Bits bits) const {
  Expression result{type, 0, std::move(bits), std::move(operands)};
  for (const Expression& operand : result.operands) {
    result.width = std::max(result.width, operand.width);
    result.height = std::max(result.height, operand.height + 1);
  }
  check_nesting(result.height);
  return result;
}

Expression ExpressionParser::parse() {
  Expression condition = parse_binary(1);
  if (!lexer_.accept("?")) return condition;
  check_nesting(++depth_);
  Expression then = parse();
  lexer_.expect(":");
  Expression otherwise = parse();
  --depth_;
  return node(Expression::Type::choice, list_of(std::move(then), std::move(otherwise)),
              {logic_.truth(condition)});
}

Expression ExpressionParser::parse_binary(int weakest) {
  Expression left = parse_unary();
  for (int power = 0; (power = binding_power(lexer_)) >= weakest;) {
    const std::string_view symbol = lexer_.text();
    lexer_.advance();
    left = apply(symbol, std::move(left), parse_binary(power + 1));
  }
  return left;
}

Expression ExpressionParser::apply(std::string_view symbol, Expression left, Expression right) {
  using Type = Expression::Type;
  const Kind kind = kind_of_operator(symbol);
  if (symbol == "&&" || symbol == "||") {
    return leaf({logic_.combine(kind, {logic_.truth(left), logic_.truth(right)})});
  }
  if (symbol == "<<" || symbol == ">>") {
    return node(symbol == "<<" ? Type::shift_left : Type::shift_right, list_of(std::move(left)),
                logic_.evaluate(right));
  }
  // A chain such as a | b | c is one gate, however long.
  if (left.type != Type::bitwise || left.kind != kind || symbol.ends_with('=')) {
    left = node(Type::bitwise, list_of(std::move(left)));
    left.kind = kind;
  }
  left.width = std::max(left.width, right.width);
  left.height = std::max(left.height, right.height + 1);
  left.operands.push_back(std::move(right));
  if (symbol.ends_with('=')) {
    const Literal differ = logic_.truth(left);
    return leaf({symbol[0] == '!' ? differ : ~differ});
  }
  return symbol.size() == 2 ? node(Type::complement, list_of(std::move(left))) : std::move(left);
}

Expression ExpressionParser::parse_unary() {
  static constexpr std::array kUnary{"~", "!", "&", "|", "^", "~&", "~|", "~^", "^~"};
  const std::string_view symbol = lexer_.text();
  if (lexer_.at_name() || std::ranges::find(kUnary, symbol) == kUnary.end()) return parse_primary();
  lexer_.advance();
  check_nesting(++depth_);
  Expression operand = parse_unary();
  --depth_;
  if (symbol == "~") return node(Expression::Type::complement, list_of(std::move(operand)));
  if (symbol == "!") return leaf({~logic_.truth(operand)});
  const Literal reduced = logic_.combine(kind_of_operator(symbol), logic_.evaluate(operand));
  return leaf({symbol.size() == 2 ? ~reduced : reduced});
}

Expression ExpressionParser::parse_primary() {
  if (lexer_.at_name()) return parse_net();
  if (lexer_.type() == VerilogLexer::Type::number) return parse_number();
  if (!lexer_.at("(") && !lexer_.at("{")) throw lexer_.unexpected("a net or an expression");
  check_nesting(++depth_);
  const bool is_group = lexer_.accept("(");
  Expression inner = is_group ? parse() : parse_concatenation();
  if (is_group) lexer_.expect(")");
  --depth_;
  return inner;
}

Expression ExpressionParser::parse_net() {
  const std::string name = lexer_.expect_name();
  if (!nets_.contains(name)) declare(name, std::nullopt, false);
  const Declaration& net = nets_.at(name);
  const Range whole = net.range.value_or(Range{});
  const std::optional<Range> part = parse_range();
  const std::int64_t low = whole.bit(part.value_or(whole).right);
  const std::int64_t high = whole.bit(part.value_or(whole).left);
  if (part && !net.range) throw lexer_.error(quote(name) + " is not declared as a vector");
  if (low < 0 || low > high || std::cmp_greater_equal(high, whole.width())) {
    throw lexer_.error("the index does not fit " + quote(name) + ", which is [" +
                       std::to_string(whole.left) + ":" + std::to_string(whole.right) + "]");
  }
  Bits bits;
  for (std::int64_t bit = low; bit <= high; ++bit) {
    bits.push_back({static_cast<WireId>(net.first + bit)});
  }
  Expression result = leaf(std::move(bits));
  result.is_signed = net.is_signed && !part;
  return result;
}

// {a, b} has a on top, and {3{a}} is {a, a, a}.
Expression ExpressionParser::parse_concatenation() {
  lexer_.expect("{");
  Bits top_first;
  do {
    const auto copies = parse_unsigned(lexer_.at_name() ? "" : lexer_.text());
    if (copies) {
      check_width(*copies);
      lexer_.advance();
      if (!lexer_.at("{")) throw lexer_.error("a number in a concatenation needs a size");
    }
    const Bits part = logic_.evaluate(copies ? parse_primary() : parse());
    check_width(top_first.size() + copies.value_or(1) * part.size());
    for (std::uint64_t i = 0; i < copies.value_or(1); ++i) {
      top_first.insert(top_first.end(), part.rbegin(), part.rend());
    }
  } while (lexer_.accept(","));
  lexer_.expect("}");
  return leaf({top_first.rbegin(), top_first.rend()});
}

Expression ExpressionParser::parse_number() {
  std::string text = to_lower(lexer_.text());
  std::erase_if(text, [](char c) { return is_space(c) || c == '_'; });
  if (text.find('\'') == std::string::npos) text.insert(0, "'d");
  const std::size_t tick = text.find('\'');
  const bool is_signed = text[tick + 1] == 's';
  const std::string_view value = std::string_view(text).substr(tick + (is_signed ? 2 : 1));
  auto digits = value.empty() ? std::nullopt : bits_of_digits(value[0], value.substr(1));
  const auto size = parse_unsigned(text.substr(0, tick));
  if (!digits || (tick > 0 && !size)) throw lexer_.unexpected("a number such as 4'b1010");
  const std::size_t width = size.value_or(std::max(kUnsizedWidth, digits->size()));
  check_width(width);
  digits->resize(width, digits->ends_with('x') ? 'x' : '0');

  // An unknown bit is a net without a driver: an error only if an output depends on it.
  const bool any_unknown = digits->find('x') != std::string::npos;
  const WireId unknown = any_unknown ? module_.add_wire(text, true) : 0;
  Bits bits;
  for (const char digit : *digits) {
    bits.push_back(digit == 'x' ? Literal{unknown} : logic_.constant(digit == '1'));
  }
  lexer_.advance();
  Expression result = leaf(std::move(bits));
  result.is_signed = is_signed && digits->back() != '0';
  result.is_unsized = !size;
  return result;
}

}  // namespace bddstream::circuit
