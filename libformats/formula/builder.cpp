#include "libformats/formula/builder.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::formula {
namespace {

/// A long number counts as one operand for each of its words.
std::uint64_t words_in(const Linear& linear) {
  std::uint64_t words = mpz_size(linear.constant.get_mpz_t()) + linear.multiples.size();
  for (const network::Term& term : linear.terms) words += 1 + mpz_size(term.weight.get_mpz_t()) / 2;
  return words;
}

void check_length(std::uint64_t operands, const Lexer& lexer, Position position) {
  if (operands <= kMostOperands) return;
  throw lexer.error(position, "more than " + std::to_string(kMostOperands) + " operands");
}

}  // namespace

void refuse_long_ranges(Input& input) {
  constexpr std::size_t kLongestLook = 16 << 20;  // More text than this takes seconds anyway.
  const std::size_t look = std::min(kLongestLook, share::kLeastJob.bytes());
  std::string_view text = input.peek(look);
  if (text.size() == look) text = text.substr(0, text.find_last_of("\r\n") + 1);
  if (text.find("..") == std::string_view::npos) return;
  Input copy = Input::from_string(std::string(text), input.name());
  std::uint64_t operands = 0;
  for (Lexer lexer(copy); lexer.peek().kind != TokenKind::end;) {
    const Token first = lexer.take();
    if (lexer.take_if(TokenKind::range)) operands += name_range(lexer, first, lexer.peek()).size();
    check_length(operands, lexer, first.position);
  }
}

void Builder::count_operands(std::uint64_t count, Position position) {
  throw_if_stop_requested();
  formula_.length += count;
  check_length(formula_.length, lexer_, position);
}

network::NetworkBuilder& Builder::gates() {
  count_operands(1, lexer_.peek().position);
  return gates_;
}

Value Builder::named(const Token& name) {
  const auto defined = definitions_.find(name.text);
  if (defined == definitions_.end()) {
    const Node node = variable(name);
    names_.mention(node);
    scopes_.mention(node);
    return {Signal(node)};
  }
  const Value& value = defined->second.value;
  count_operands(value.linear ? 1 + words_in(*value.linear) : 1, name.position);
  scopes_.use(defined->second.scope);
  Value copy = value;
  if (copy.linear) copy.linear->position = name.position;
  return copy;
}

void Builder::declare(const Token& name) {
  refuse_if_defined(name);
  named(name);
}

Node Builder::variable(const Token& name) {
  refuse_if_defined(name);
  count_operands(1, name.position);
  return names_.variable(name);
}

void Builder::refuse_if_defined(const Token& name) const {
  const auto defined = definitions_.find(name.text);
  if (defined == definitions_.end()) return;
  throw lexer_.error(name.position, quote(name.text) + " is already defined, on line " +
                                        std::to_string(defined->second.line));
}

void Builder::close_definition(const Token& name, Value value) {
  refuse_if_defined(name);
  if (names_.is_variable(name)) {
    throw lexer_.error(name.position, quote(name.text) +
                                          " is a variable; a definition needs a new name, and "
                                          "must come before its uses");
  }
  if (value.linear) value.linear->constant += network::merge_terms(value.linear->terms);
  definitions_[name.text] = {std::move(value), scopes_.close(), name.position.line};
}

Signal Builder::close_exists(std::vector<Node> variables, Signal body) {
  scopes_.use(scopes_.close());
  if (body.is_constant()) return body;
  formula_.quantifiers.push_back({std::move(variables), body});
  return Signal(kFirstQuantifier + formula_.quantifiers.size() - 1);
}

Signal Builder::as_formula(const Value& value) const {
  if (!value.linear) return value.signal;
  throw lexer_.error(value.linear->position,
                     value.linear->is_constant()
                         ? "expected a variable, a constant or '(', found " +
                               quote(detail::exact_text(mpq_class(value.linear->constant) /
                                                        value.linear->denominator))
                         : "a sum needs a comparison, as in a + b <= 1, or else bddexpr --number; "
                           "'or' is | and 'and' is &");
}

Linear Builder::as_number(Value value, Position position) {
  if (value.linear) return std::move(*value.linear);
  if (value.signal.is_constant()) return {{}, value.signal.negated() ? 1 : 0, position};
  return {{{1, value.signal}}, 0, position};
}

/// Renumbers nodes so that no room is left between the kinds.
void Builder::close_up(std::span<Signal> signals) const {
  const Node first_sum = 1 + formula_.variables.size();
  const Node first_quantifier = first_sum + formula_.sums.size();
  const auto closed = [&](Node node) {
    if (node >= kFirstGate) return node - kFirstGate + formula_.network.first_gate();
    if (node >= kFirstQuantifier) return node - kFirstQuantifier + first_quantifier;
    return node >= kFirstSum ? node - kFirstSum + first_sum : node;
  };
  for (Signal& signal : signals) signal = Signal(closed(signal.node()), signal.negated());
}

void Builder::close_up(Linear& number) const {
  for (network::Term& term : number.terms) close_up({&term.signal, 1});
}

Formula Builder::finish(const std::vector<Signal>& constraints, std::optional<Linear> number) && {
  const std::vector<Node> bound = scopes_.only_bound(names_.size());
  formula_.variables = std::move(names_).finish(bound);
  network::Network& network = formula_.network;
  network.roots = constraints;
  network.gates = gates_.network().gates;
  network.variables =
      formula_.variables.size() + formula_.sums.size() + formula_.quantifiers.size();
  close_up(network.roots);
  for (network::Gate& gate : network.gates) close_up(gate.operands);
  for (network::Sum& sum : formula_.sums) close_up(sum.operands);
  for (Quantifier& quantifier : formula_.quantifiers) close_up({&quantifier.body, 1});
  formula_.has_long_products &= number || !constraints.empty();
  formula_.number = std::move(number);
  formula_.number ? close_up(*formula_.number) : formula_.operations.clear();
  for (Operation& operation : formula_.operations) {
    close_up({&operation.condition, 1});
    for (Linear& operand : operation.operands) close_up(operand);
  }
  return std::move(formula_);
}

}  // namespace bddstream::formula
