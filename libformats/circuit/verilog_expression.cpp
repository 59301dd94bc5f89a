#include "libformats/circuit/verilog_expression.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/text.hpp"

namespace bddstream::circuit {
namespace {

using Type = Expression::Type;

constexpr std::uint64_t kWidestVector = 65'536;
constexpr std::size_t kUnsizedWidth = 32;

/// How tightly the operator at the lexer binds; 0 if there is none.
int binding_power(const VerilogLexer& lexer) {
  static constexpr std::array kWeakestFirst{
      "||",  "&&",    "|", "^ ~^ ^~", "&", "== != === !==", "< <= > >=", "<< >> <<< >>>",
      "+ -", "* / %", "**"};
  if (lexer.type() != VerilogLexer::Type::symbol || lexer.at_any(", ; )")) return 0;
  for (std::size_t i = 0; i < kWeakestFirst.size(); ++i) {
    if (lexer.at_any(kWeakestFirst[i])) return static_cast<int>(i + 1);
  }
  return 0;
}

Kind kind_of_operator(std::string_view symbol) {
  if (symbol.ends_with('&')) return Kind::and_gate;
  return symbol.ends_with('|') ? Kind::or_gate : Kind::xor_gate;
}

Expression leaf(Bits bits, bool is_signed = false) {
  Expression result{Type::bits, bits.size(), std::move(bits)};
  result.is_signed = is_signed;
  return result;
}

void add_operand(Expression& parent, Expression operand) {
  const bool is_first = parent.operands.empty();
  parent.width = std::max(parent.width, operand.width);
  parent.height = std::max(parent.height, operand.height + 1);
  parent.is_signed = operand.is_signed && (is_first || parent.is_signed);
  parent.is_unsized = operand.is_unsized && (is_first || parent.is_unsized);
  parent.operands.push_back(std::move(operand));
}

/// '0', '1', 'x' or 'z' for each bit, lowest first; nothing if the digits do not fit the base.
std::optional<std::string> bits_of_digits(char base, std::string_view digits) {
  if (digits.empty() || digits.size() > kWidestVector) return std::nullopt;
  std::string bits;
  if (base == 'd' && digits != "x" && digits != "z") {
    if (!std::ranges::all_of(digits, is_digit)) return std::nullopt;
    bits = mpz_class(std::string(digits), 10).get_str(2);
    return std::string(bits.rbegin(), bits.rend()) + '0';  // The sign.
  }
  const std::size_t digit_bits = std::string_view(" bdoh").find(base);
  if (digit_bits == std::string_view::npos) return std::nullopt;
  for (; !digits.empty(); digits.remove_suffix(1)) {
    const char digit = digits.back();
    const bool unknown = digit == 'x' || digit == 'z';
    const std::size_t value = std::string_view("0123456789abcdef").find(digit);
    if (!unknown && value >> digit_bits != 0) return std::nullopt;
    for (std::size_t i = 0; i < digit_bits; ++i) bits += unknown ? digit : "01"[value >> i & 1];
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

const ExpressionParser::Declaration* ExpressionParser::find(std::string_view name) const {
  const auto place = names_.find(name, declared_names());
  return place ? &declarations_[*place] : nullptr;
}

std::pair<ExpressionParser::Declaration&, bool> ExpressionParser::enter(Declaration declaration) {
  const auto fresh = static_cast<NameIndex::Number>(declarations_.size());
  const NameIndex::Number place = names_.find_or_add(declaration.name, fresh, declared_names());
  if (place == fresh) declarations_.push_back(std::move(declaration));
  return {declarations_[place], place == fresh};
}

std::optional<WireId> ExpressionParser::accept_plain_net() {
  if (!lexer_.at_name() || !lexer_.is_followed_by(",)")) return std::nullopt;
  const Declaration* declared = find(lexer_.text());
  if (declared == nullptr || declared->range) return std::nullopt;  // Parameters have ranges too.
  lexer_.advance();
  return declared->first;
}

std::vector<WireId> ExpressionParser::declare(const std::string& name, std::optional<Range> range,
                                              bool is_signed) {
  const auto first = static_cast<WireId>(module_.wires.size());
  const auto [entry, is_new] = enter({name, first, range, is_signed});
  if (!entry.value.empty()) throw lexer_.error(quote(name) + " is a parameter");
  if (entry.range != range) {
    throw lexer_.error(quote(name) + " was used or declared before with another range");
  }
  entry.is_signed |= is_signed;
  auto wires = detail::consecutive<WireId>(range ? range->width() : 1, entry.first);
  if (!is_new) return wires;
  logic_.reserve(wires.size());
  for (const WireId wire : wires) {
    module_.add_wire(range ? name + "[" + std::to_string(range->index(wire - first)) + "]" : name);
  }
  return wires;
}

void ExpressionParser::declare_parameter(const std::string& name, Range range,
                                         const Expression& value, bool is_signed) {
  logic_.reserve(range.width());
  if (!enter({name, 0, range, is_signed, logic_.evaluate(value, range.width())}).second) {
    throw lexer_.error(quote(name) + " was used or declared before");
  }
}

Module::Parameter ExpressionParser::parse_parameter_value(std::size_t least_width) {
  const Expression value = parse();
  Module::Parameter parameter{{}, {}, value.is_signed};
  for (const Literal bit : logic_.evaluate(value, std::max(least_width, value.width))) {
    const bool is_unknown = bit.net == logic_.unknown().net;
    if (!is_unknown && bit.net != logic_.constant(false).net) {
      throw lexer_.error("a parameter's value must be constant");
    }
    parameter.bits += is_unknown ? 'x' : bit.negated ? '1' : '0';
  }
  return parameter;
}

Expression ExpressionParser::value_of(const Module::Parameter& parameter) const {
  Bits bits;
  for (const char bit : parameter.bits) {
    bits.push_back(bit == 'x' ? logic_.unknown() : logic_.constant(bit == '1'));
  }
  return leaf(std::move(bits), parameter.is_signed);
}

void ExpressionParser::set_initial(const std::vector<WireId>& wires, const Expression& value) {
  const Bits bits = logic_.evaluate(value, wires.size());
  for (std::size_t i = 0; i < wires.size(); ++i) {
    const bool is_constant = bits[i].net == logic_.constant(false).net;
    module_.wires[wires[i]].initial = is_constant ? std::optional(bits[i].negated) : std::nullopt;
  }
}

std::int64_t ExpressionParser::integer_of(const Expression& expression) {
  const auto number = logic_.number_of(logic_.evaluate(expression), expression.is_signed);
  if (number && number->fits_sint_p()) return number->get_si();
  throw lexer_.error("expected a constant of 31 bits or fewer");
}

std::optional<Range> ExpressionParser::parse_range() {
  if (!lexer_.accept("[")) return std::nullopt;
  Range range;
  range.left = integer_of(parse_choice());
  range.right = lexer_.accept(":") ? integer_of(parse_choice()) : range.left;
  check_width(range.width());
  lexer_.expect("]");
  return range;
}

std::vector<WireId> ExpressionParser::parse_target() {
  const Expression target = parse_primary();
  const auto is_net = [&](Literal bit) { return !bit.negated && !module_.wires[bit.net].hidden; };
  if (target.type != Type::bits || !std::ranges::all_of(target.bits, is_net)) {
    throw lexer_.error("only nets can be driven");
  }
  std::vector<WireId> wires;
  for (const Literal bit : target.bits) wires.push_back(bit.net);
  return wires;
}

template <class... Operands>
Expression ExpressionParser::node(Expression parent, Operands... operands) const {
  (add_operand(parent, std::move(operands)), ...);
  check_nesting(parent.height);
  return parent;
}

Expression ExpressionParser::parse(const NetReader& read) {
  read_ = read;
  Expression result = parse_choice();
  read_ = {};
  return result;
}

Expression ExpressionParser::parse_choice() {
  Expression condition = parse_binary(1);
  if (!lexer_.accept("?")) return condition;
  check_nesting(++depth_);
  Expression then = parse_choice();
  lexer_.expect(":");
  Expression otherwise = parse_choice();
  --depth_;
  return node({.type = Type::choice, .bits = {logic_.truth(condition)}}, std::move(then),
              std::move(otherwise));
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
  if (is_listed(symbol, "&& ||")) {
    const Kind kind = kind_of_operator(symbol);
    return leaf({logic_.combine(kind, {logic_.truth(left), logic_.truth(right)})});
  }
  if (is_listed(symbol, "<< >> <<< >>> **")) {
    Bits amount = logic_.evaluate(right);
    if (symbol == "**" && right.is_signed && amount.back() == logic_.constant(true)) {
      throw lexer_.error("a negative exponent is not supported");
    }
    const Type type = symbol == "**" ? Type::arithmetic : Type::shift;
    return node({.type = type, .bits = std::move(amount), .symbol = symbol}, std::move(left));
  }
  if (is_listed(symbol, "+ - * / %")) {
    return node({.type = Type::arithmetic, .symbol = symbol}, std::move(left), std::move(right));
  }
  if (is_listed(symbol, "< <= > >=")) {
    if (is_listed(symbol, "> <=")) std::swap(left, right);
    const Literal less = logic_.is_less(left, right);
    return leaf({symbol.ends_with('=') ? ~less : less});
  }
  if (is_listed(symbol, "=== !==")) {
    const Literal same = logic_.is_identical(left, right);
    return leaf({symbol[0] == '!' ? ~same : same});
  }
  return apply_bitwise(symbol, std::move(left), std::move(right));
}

Expression ExpressionParser::apply_bitwise(std::string_view symbol, Expression left,
                                           Expression right) {
  const Kind kind = kind_of_operator(symbol);
  // A chain such as a | b | c is one gate, however long.
  if (left.type != Type::bitwise || left.kind != kind || symbol.ends_with('=')) {
    left = node({.type = Type::bitwise, .kind = kind}, std::move(left));
  }
  add_operand(left, std::move(right));
  if (symbol.ends_with('=')) {
    const Literal differ = logic_.truth(left);
    return leaf({symbol[0] == '!' ? differ : ~differ});
  }
  return symbol.size() == 2 ? node({Type::complement}, std::move(left)) : std::move(left);
}

Expression ExpressionParser::parse_unary() {
  if (lexer_.at_name() || !lexer_.at_any("~ ! & | ^ ~& ~| ~^ ^~ + -")) return parse_primary();
  const std::string_view symbol = lexer_.text();
  lexer_.advance();
  check_nesting(++depth_);
  Expression operand = parse_unary();
  --depth_;
  if (symbol == "+") return operand;
  if (symbol == "-") return node({.type = Type::arithmetic, .symbol = symbol}, std::move(operand));
  if (symbol == "~") return node({Type::complement}, std::move(operand));
  if (symbol == "!") return leaf({~logic_.truth(operand)});
  const Literal reduced = logic_.combine(kind_of_operator(symbol), logic_.evaluate(operand));
  return leaf({symbol.size() == 2 ? ~reduced : reduced});
}

Expression ExpressionParser::parse_primary() {
  if (lexer_.type() == VerilogLexer::Type::number) return parse_number();
  if (!lexer_.at_name() && !lexer_.at_any("( {")) throw lexer_.unexpected("a net or an expression");
  check_nesting(++depth_);
  const bool is_group = lexer_.accept("(");
  Expression inner = is_group         ? parse_choice()
                     : lexer_.at("{") ? parse_concatenation()
                                      : parse_name();
  if (is_group) lexer_.expect(")");
  --depth_;
  return inner;
}

Expression ExpressionParser::parse_call() {
  const std::string function = lexer_.expect_name();
  lexer_.expect("(");
  const Expression argument = parse_choice();
  lexer_.expect(")");
  if (function != "$clog2") return leaf(logic_.evaluate(argument), function == "$signed");
  const auto below =
      static_cast<std::uint32_t>(std::max<std::int64_t>(integer_of(argument) - 1, 0));
  return leaf(logic_.bits_of(std::bit_width(below), kUnsizedWidth), true);
}

Expression ExpressionParser::parse_name() {
  if (lexer_.at_any("$signed $unsigned $clog2")) return parse_call();
  const std::string name = lexer_.expect_name();
  if (lexer_.at("(")) throw lexer_.not_gate_level("the call of " + quote(name));
  const Declaration* known = find(name);
  if (known == nullptr) declare(name, std::nullopt, false);
  const Declaration& declared = known != nullptr ? *known : declarations_.back();
  if (lexer_.accept("[")) return leaf(parse_select(name, declared));
  const auto width = static_cast<std::int64_t>(declared.range.value_or(Range{}).width());
  return leaf(select(declared, 0, width - 1), declared.is_signed);
}

Bits ExpressionParser::select(const Declaration& declared, std::int64_t low, std::int64_t high) {
  Bits bits;
  for (std::int64_t bit = low; bit <= high; ++bit) {
    const auto wire = static_cast<WireId>(declared.first + bit);
    bits.push_back(!declared.value.empty() ? declared.value[bit]
                   : read_                 ? read_(wire)
                                           : Literal{wire});
  }
  return bits;
}

// [3], [7:4], [4 +: 4] or [7 -: 4], from after the bracket.
Bits ExpressionParser::parse_select(const std::string& name, const Declaration& declared) {
  if (!declared.range) throw lexer_.error(quote(name) + " is not declared as a vector");
  const Range whole = *declared.range;
  const Expression index = parse_choice();
  if (!logic_.number_of(logic_.evaluate(index), false)) {
    throw lexer_.not_gate_level("an index that is not constant");
  }
  std::int64_t high = whole.bit(integer_of(index));
  std::int64_t low = high;
  if (lexer_.accept(":")) {
    low = whole.bit(integer_of(parse_choice()));
  } else if (const bool rises = lexer_.accept("+:"); rises || lexer_.accept("-:")) {
    const std::int64_t more = integer_of(parse_choice()) - 1;
    rises == (whole.left >= whole.right) ? high += more : low -= more;
  }
  if (low < 0 || low > high || std::cmp_greater_equal(high, whole.width())) {
    throw lexer_.error("the index does not fit " + quote(name) + ", which is [" +
                       std::to_string(whole.left) + ":" + std::to_string(whole.right) + "]");
  }
  lexer_.expect("]");
  return select(declared, low, high);
}

// {a, b} has a on top, and {3{a}} is {a, a, a}.
Expression ExpressionParser::parse_concatenation() {
  lexer_.expect("{");
  Bits top_first;
  do {
    Expression item = parse_choice();
    const std::int64_t copies = lexer_.at("{") ? integer_of(item) : 1;
    if (lexer_.at("{")) item = parse_primary();
    if (item.type == Type::bits && item.is_unsized && item.is_signed) {
      throw lexer_.error("a number in a concatenation needs a size");
    }
    if (copies < 0) throw lexer_.error("the number of copies is negative");
    if (copies == 0 || item.width == 0) continue;
    check_width(top_first.size() + copies * item.width);
    const Bits part = logic_.evaluate(item);
    for (std::int64_t i = 0; i < copies; ++i) {
      top_first.insert(top_first.end(), part.rbegin(), part.rend());
    }
  } while (lexer_.accept(","));
  lexer_.expect("}");
  return leaf({top_first.rbegin(), top_first.rend()});
}

Expression ExpressionParser::parse_number() {
  std::string text = to_lower(lexer_.text());
  std::erase_if(text, [](char c) { return is_space(c) || c == '_'; });
  const bool is_fill = is_listed(text, "'0 '1 'x 'z");
  if (is_fill) text.insert(1, "b");
  if (text.find('\'') == std::string::npos) text.insert(0, "'sd");
  const std::size_t tick = text.find('\'');
  const bool is_signed = text[tick + 1] == 's';
  const std::string_view value = std::string_view(text).substr(tick + (is_signed ? 2 : 1));
  auto digits = value.empty() ? std::nullopt : bits_of_digits(value[0], value.substr(1));
  const auto size = parse_unsigned(text.substr(0, tick));
  if (!digits || (tick > 0 && !size)) throw lexer_.unexpected("a number such as 4'b1010");
  const std::size_t width = is_fill ? 1 : size.value_or(std::max(kUnsizedWidth, digits->size()));
  check_width(width);
  const bool top_repeats = is_fill || !is_digit(digits->back());
  digits->resize(width, top_repeats ? digits->back() : '0');

  Expression result = value_of({{}, *digits, is_signed});
  // A z is a net without a driver: an error only if an output depends on it.
  const WireId floating = digits->find('z') != std::string::npos ? module_.add_wire(text, true) : 0;
  for (std::size_t i = 0; i < width; ++i) {
    if ((*digits)[i] == 'z') result.bits[i] = {floating};
  }
  result.is_unsized = !size;
  result.fills = !size && top_repeats;
  lexer_.advance();
  return result;
}

}  // namespace bddstream::circuit
