#include "libproblem/network/function_evaluation.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/network/tuning.hpp"

namespace bddstream::network {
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

FunctionEvaluation::FunctionEvaluation(const Network& network, FunctionManager manager)
    : network_(network), manager_(std::move(manager)), readers_left_(reader_counts(network)) {
  values_.resize(network.first_gate());
  for (Node node = 1; node <= network.variables; ++node) {
    if (readers_left_[node] > 0) values_[node] = Expression::of(manager_.variable(node - 1));
  }
}

Function FunctionEvaluation::next_root() {
  const Signal root = network_.roots[roots_done_++];
  while (values_.size() <= root.node()) add_gate(network_.gates[gates_done()]);
  Expression& value = values_[root.node()];
  settle(value);
  const Function f = value.operands.empty() ? manager_.constant(value.at(0)) : *value.operands[0];
  read_once(root.node());
  return root.negated() ? ~f : f;
}

void FunctionEvaluation::add_gate(const Gate& gate) {
  throw_if_stop_requested();
  const auto width = [&](Signal fanin) { return values_[fanin.node()].operands.size(); };
  Expression expression;
  for (;; settle(values_[std::ranges::max(gate.fanins(), {}, width).node()])) {
    if (operands_of(gate).size() > kOperandsOfTable) continue;
    expression = expression_of(gate);
    join_small_operands(expression);
    if (expression.operands.size() <= kOperandsOfSweep) break;
  }
  for (const Signal fanin : gate.fanins()) read_once(fanin.node());

  // Two readers may share the work of a gate of two operands, as a full adder's do.
  const std::uint32_t readers = readers_left_[values_.size()];
  const bool has_room = readers == 1 || (readers == 2 && expression.operands.size() == 2);
  const bool sweeps = !std::ranges::all_of(expression.operands, &Function::is_in_memory);
  if (!has_room || !sweeps) settle(expression);
  values_.push_back(std::move(expression));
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
  const auto [a, b, c] = gate.operands;
  for (unsigned row = 0; row < whole.rows(); ++row) {
    const bool bit = gate.op == Op::choice   ? value(value(a, row) ? b : c, row)
                     : gate.op == Op::parity ? value(a, row) != value(b, row)
                                             : value(a, row) && value(b, row);
    whole.table |= std::uint64_t{bit} << row;
  }
  return whole;
}

// The product of two sizes bounds that of their join, which must stay small beside the sweep.
void FunctionEvaluation::join_small_operands(Expression& expression) const {
  if (expression.operands.size() <= 2) return;
  if (std::ranges::all_of(expression.operands, &Function::is_in_memory)) return;
  std::vector<double> sizes;
  for (const Operand& operand : expression.operands) sizes.push_back(node_count(*operand));
  const double most = std::ranges::max(sizes) * tuning::kJoinedShare;
  for (unsigned second = sizes.size(); second-- > 1;) {
    for (unsigned first = second; first-- > 0;) {
      if (sizes[first] * sizes[second] <= most && try_join(expression, first, second)) {
        return join_small_operands(expression);
      }
    }
  }
}

// Two operands can be joined if their four pairs of values leave no more than two functions of the
// others. The join says which of those is left, and takes the place of the first.
bool FunctionEvaluation::try_join(Expression& expression, unsigned first, unsigned second) const {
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
    if (join.table != 0 && left[pair] != sides[1]) return false;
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
  return true;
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

void FunctionEvaluation::read_once(Node node) {
  if (--readers_left_[node] == 0) values_[node] = {};
}

}  // namespace bddstream::network
