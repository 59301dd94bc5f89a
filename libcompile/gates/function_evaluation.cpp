#include "libcompile/gates/function_evaluation.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>

#include "bddstream/stop.hpp"
#include "libcompile/gates/tuning.hpp"

namespace bddstream::gates {

using network::Gate;
using network::Network;
using network::Node;
using network::Signal;

namespace {

constexpr std::size_t kOperandsOfSweep = 3;
constexpr std::size_t kOperandsOfTable = 6;

unsigned bit_of(std::uint64_t word, std::size_t index) {
  return word >> index & 1;
}

/// `row` with `value` put in at place `index`, and the bits from there on moved up.
unsigned with_bit_inserted(unsigned row, unsigned index, unsigned value) {
  const unsigned below = row & ((1U << index) - 1);
  return (row - below) << 1 | value << index | below;
}

}  // namespace

FunctionEvaluation::Expression FunctionEvaluation::Expression::of(Function f) {
  if (f.is_constant()) return {{}, f.is_true() ? 1U : 0U};
  return {{std::make_shared<const Function>(std::move(f))}, 0b10};
}

std::size_t FunctionEvaluation::Expression::swept() const {
  return std::ranges::count(operands, false, &Function::is_in_memory);
}

FunctionEvaluation::FunctionEvaluation(const Network& network, FunctionManager manager)
    : network_(network), manager_(std::move(manager)), values_(network) {
  for (Node node = 1; node <= network.variables; ++node) {
    if (values_.readers_left(node) > 0) values_[node] = Expression::of(manager_.variable(node - 1));
  }
}

Function FunctionEvaluation::next_root() {
  const Signal root = network_.roots[roots_done_++];
  while (values_.next() <= root.node()) add_gate(network_.gates[gates_done()]);
  Expression& value = values_[root.node()];
  settle(value);
  const Function f = value.operands.empty() ? manager_.constant(value.at(0)) : *value.operands[0];
  values_.read_once(root.node());
  return root.negated() ? ~f : f;
}

// Combines the expressions of the fanins. While one sweep cannot evaluate the result, the widest
// fanin is evaluated by itself.
FunctionEvaluation::Expression FunctionEvaluation::fuse(const Gate& gate) {
  const auto width = [&](Signal fanin) { return values_[fanin.node()].operands.size(); };
  for (;;) {
    const Signal widest = std::ranges::max(gate.fanins(), {}, width);
    if (operands_of(gate).size() <= kOperandsOfTable) {
      Expression whole = expression_of(gate);
      join_small_operands(whole);
      const bool fits =
          whole.operands.size() <= kOperandsOfSweep && whole.swept() <= tuning::kSweptOperands;
      if (fits || width(widest) <= 1) return whole;
    }
    settle(values_[widest.node()]);
  }
}

void FunctionEvaluation::add_gate(const Gate& gate) {
  throw_if_stop_requested();
  const Node node = values_.next();
  values_.add(gate, fuse(gate));
  // Two readers may share the work of a gate of two operands, as a full adder's do.
  Expression& expression = values_[node];
  const std::uint32_t readers = values_.readers_left(node);
  const bool has_room = readers == 1 || (readers == 2 && expression.operands.size() == 2);
  if (!has_room || expression.swept() == 0) settle(expression);
}

std::vector<FunctionEvaluation::Operand> FunctionEvaluation::operands_of(const Gate& gate) const {
  std::vector<Operand> all;
  for (const Signal fanin : gate.fanins()) {
    for (const Operand& operand : values_[fanin.node()].operands) {
      if (std::ranges::count(all, operand) == 0) all.push_back(operand);
    }
  }
  return all;
}

FunctionEvaluation::Expression FunctionEvaluation::expression_of(const Gate& gate) const {
  Expression whole = {operands_of(gate)};
  const auto value = [&](Signal fanin, unsigned row) {
    const Expression& part = values_[fanin.node()];
    unsigned own_row = 0;
    for (std::size_t i = 0; i < part.operands.size(); ++i) {
      const auto place = std::ranges::find(whole.operands, part.operands[i]);
      own_row |= bit_of(row, place - whole.operands.begin()) << i;
    }
    return part.at(own_row) != fanin.negated();
  };
  const auto [condition, then, otherwise] = gate.as_choice();
  for (unsigned row = 0; row < whole.rows(); ++row) {
    whole.table |= std::uint64_t{value(value(condition, row) ? then : otherwise, row)} << row;
  }
  return whole;
}

// The product of two sizes bounds the work of their join, which must be small beside the sweep. A
// join that is much larger than its parts is dropped: it would multiply the sweep's states, with no
// reduction in between.
void FunctionEvaluation::join_small_operands(Expression& expression) const {
  if (expression.operands.size() <= 2 || expression.swept() == 0) return;
  std::vector<double> sizes;
  for (const Operand& operand : expression.operands) sizes.push_back(node_count(*operand));
  const double most = std::ranges::max(sizes) * tuning::kJoinWork;
  for (unsigned second = sizes.size(); second-- > 1;) {
    for (unsigned first = second; first-- > 0;) {
      if (sizes[first] * sizes[second] > most) continue;
      const auto smaller = joined(expression, first, second);
      const double largest = (sizes[first] + sizes[second]) * tuning::kJoinGrowth;
      if (!smaller || static_cast<double>(node_count(*smaller->operands[first])) > largest)
        continue;
      expression = *smaller;
      return join_small_operands(expression);
    }
  }
}

// Two operands can be joined if their four pairs of values leave no more than two functions of the
// others. The join says which of those is left, and takes the place of the first.
std::optional<FunctionEvaluation::Expression> FunctionEvaluation::joined(Expression expression,
                                                                         unsigned first,
                                                                         unsigned second) const {
  assert(first < second);
  const unsigned other_rows = expression.rows() / 4;
  std::array<std::uint64_t, 4> left = {};
  for (unsigned pair = 0; pair < left.size(); ++pair) {
    for (unsigned others = 0; others < other_rows; ++others) {
      const unsigned row = with_bit_inserted(others, first, pair & 1);
      left[pair] |= bit_of(expression.table, with_bit_inserted(row, second, pair >> 1)) << others;
    }
  }
  std::array<std::uint64_t, 2> sides = {left[0], left[0]};
  Expression join = {{expression.operands[first], expression.operands[second]}};
  for (unsigned pair = 1; pair < left.size(); ++pair) {
    if (left[pair] == sides[0]) continue;
    if (join.table != 0 && left[pair] != sides[1]) return {};
    sides[1] = left[pair];
    join.table |= 1U << pair;
  }
  expression.operands[first] = std::make_shared<const Function>(function_of(join));
  expression.operands.erase(expression.operands.begin() + second);
  expression.table = 0;
  for (unsigned side = 0; side < sides.size(); ++side) {
    for (unsigned others = 0; others < other_rows; ++others) {
      expression.table |= bit_of(sides[side], others) << with_bit_inserted(others, first, side);
    }
  }
  return expression;
}

Function FunctionEvaluation::function_of(const Expression& expression) const {
  assert(expression.operands.size() <= kOperandsOfSweep);
  const auto operand = [&](std::size_t i) {
    return i < expression.operands.size() ? *expression.operands[i] : manager_.constant(false);
  };
  if (expression.operands.size() <= 1) {
    if (expression.at(0) == expression.at(expression.rows() - 1)) {
      return manager_.constant(expression.at(0));
    }
    return expression.at(0) ? ~operand(0) : operand(0);
  }
  std::uint8_t table = 0;
  for (unsigned row = 0; row < 8; ++row)
    table |= bit_of(expression.table, row % expression.rows()) << row;
  return apply(table, operand(0), operand(1), operand(2));
}

void FunctionEvaluation::settle(Expression& expression) const {
  expression = Expression::of(function_of(expression));
}

}  // namespace bddstream::gates
