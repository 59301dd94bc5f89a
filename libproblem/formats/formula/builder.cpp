#include "libproblem/formats/formula/builder.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::formula {
namespace {

bool is_level_name(std::string_view name) {
  return name.size() > 1 && (name[0] == 'x' || name[0] == 'X') &&
         std::ranges::all_of(name.substr(1), is_digit);
}

/// A name split around its last number, as in `a[`, 7, `]`.
struct NumberedName {
  std::string prefix;
  std::uint64_t number = 0;
  std::size_t width = 0;  ///< Not 0 if the number has leading zeros.
  std::string suffix;

  [[nodiscard]] std::string with(std::uint64_t other) const {
    std::string digits = std::to_string(other);
    if (digits.size() < width) digits.insert(0, width - digits.size(), '0');
    return prefix + digits + suffix;
  }
};

std::optional<NumberedName> split_at_number(const std::string& name) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t end = name.find_last_of(kDigits) + 1;
  if (end == 0) return std::nullopt;
  const std::size_t start = name.find_last_not_of(kDigits, end - 1) + 1;
  const auto number = parse_unsigned(name.substr(start, end - start));
  if (!number) return std::nullopt;
  return NumberedName{name.substr(0, start), *number, name[start] == '0' ? end - start : 0,
                      name.substr(end)};
}

void assign_free_levels(std::vector<Variable>& variables) {
  std::vector<bool> taken(variables.size() + 1);
  for (const Variable& variable : variables) {
    if (variable.level < taken.size()) taken[variable.level] = true;
  }
  Level next = 1;
  for (Variable& variable : variables) {
    if (!variable.named) continue;
    while (taken[next]) ++next;
    variable.level = next++;
  }
}

}  // namespace

network::NetworkBuilder& Builder::gates() {
  count_operand(lexer_.peek().position);
  return gates_;
}

Signal Builder::between(std::uint64_t least, std::uint64_t most, std::vector<Signal> operands) {
  count_operand(lexer_.peek().position);
  most = std::min<std::uint64_t>(most, operands.size());
  if (least > most || operands.empty()) return Signal::constant(least <= most);
  formula_.sums.push_back({std::move(operands), std::uint32_t(least), std::uint32_t(most)});
  return Signal(kFirstSum + formula_.sums.size() - 1);
}

Variable Builder::describe(const Token& name) const {
  if (!is_level_name(name.text)) return {name.text, 0, true};
  const std::uint64_t level = parse_unsigned(name.text.substr(1)).value_or(UINT64_MAX);
  if (level >= 1 && level <= kMaxLevel) return {'x' + std::to_string(level), Level(level), false};
  throw lexer_.error(name.position, quote(name.text) + " is not a level: they run from x1 to x" +
                                        std::to_string(kMaxLevel));
}

Signal Builder::variable(const Token& name) {
  count_operand(name.position);
  Variable described = describe(name);
  const auto [entry, is_new] = by_name_.try_emplace(described.name, formula_.variables.size() + 1);
  if (!is_new) return entry->second;
  if (formula_.variables.size() == kMaxLevel) {
    throw lexer_.error(name.position, "more than " + std::to_string(kMaxLevel) + " variables");
  }
  formula_.variables.push_back(std::move(described));
  return entry->second;
}

void Builder::range(const Token& first, const Token& last, std::vector<Signal>& list) {
  auto from = split_at_number(describe(first).name);
  const auto to = split_at_number(describe(last).name);
  if (!from || !to || from->prefix != to->prefix || from->suffix != to->suffix) {
    throw lexer_.error(first.position,
                       "the ends of a range must differ only in their last number, as in x1..x9");
  }
  from->width = std::max(from->width, to->width);
  const bool rising = from->number <= to->number;
  const std::uint64_t steps = rising ? to->number - from->number : from->number - to->number;
  if (steps >= kLongestRange) {
    throw lexer_.error(first.position,
                       "a range holds at most " + std::to_string(kLongestRange) + " variables");
  }
  Token member = first;
  for (std::uint64_t step = 0; step <= steps; ++step) {
    member.text = from->with(rising ? from->number + step : from->number - step);
    list.push_back(variable(member));
  }
}

void Builder::count_operand(Position position) {
  ++operands_;
  if (operands_ % 65536 == 0) throw_if_stop_requested();
  if (operands_ <= kMostOperands) return;
  throw lexer_.error(position, "more than " + std::to_string(kMostOperands) + " operands");
}

/// Renumbers nodes so that no room is left between the kinds.
void Builder::close_up(std::span<Signal> signals) const {
  for (Signal& signal : signals) {
    Node node = signal.node();
    if (node >= kFirstGate) node -= kFirstGate - kFirstSum - formula_.sums.size();
    if (node >= kFirstSum) node -= kFirstSum - 1 - formula_.variables.size();
    signal = Signal(node, signal.negated());
  }
}

Formula Builder::finish(const std::vector<Signal>& constraints) {
  network::Network& network = formula_.network;
  network.roots = constraints;
  network.gates = gates_.network().gates;
  network.variables = formula_.variables.size() + formula_.sums.size();
  close_up(network.roots);
  for (network::Gate& gate : network.gates) close_up(gate.operands);
  for (Sum& sum : formula_.sums) close_up(sum.operands);
  assign_free_levels(formula_.variables);
  return std::move(formula_);
}

}  // namespace bddstream::formula
