#include "libproblem/solve/formula_compiler.hpp"

#include <algorithm>

#include "bddstream/deep_stack.hpp"
#include "libproblem/solve/counting.hpp"

namespace bddstream::solve {

using formula::Op;
using sbdd::Bdd;

FormulaCompiler::FormulaCompiler(const formula::Formula& formula, std::span<const search::Var> vars,
                                 search::Problem& problem, std::size_t node_limit)
    : formula_(formula),
      vars_(vars),
      problem_(problem),
      node_limit_(node_limit),
      manager_(problem.manager()) {}

void FormulaCompiler::require(formula::NodeIndex node, bool value,
                              std::span<const search::Lit> literals) {
  const auto build_whole = [&] {
    std::vector<Bdd> choices{value ? build(node) : ~build(node)};
    for (const search::Lit lit : literals) {
      const Bdd variable = manager_.variable(search::var_of(lit));
      choices.push_back(search::value_of(lit) ? variable : ~variable);
    }
    return fold(Op::disjunction, choices);
  };
  Bdd function;
  try {
    in_pieces_ = false;
    manager_.set_node_limit(node_limit_);
    function = build_whole();
  } catch (const std::bad_alloc&) {
    in_pieces_ = true;
  }
  manager_.set_node_limit(sbdd::kNoNodeLimit);
  problem_.add_function(in_pieces_ ? build_whole() : function);
}

Bdd FormulaCompiler::build(formula::NodeIndex index) {
  const formula::Node& node = formula_.nodes[index];
  if (node.op == Op::variable) return manager_.variable(vars_[node.variable]);
  if (node.op == Op::zero || node.op == Op::one) return manager_.constant(node.op == Op::one);
  check_stack();
  std::vector<Bdd> operands;
  for (const formula::NodeIndex operand : formula_.operands(node)) {
    operands.push_back(as_operand(build(operand)));
  }
  if (node.op == Op::negation) return ~operands[0];
  if (node.op == Op::ite) return ite(operands[0], operands[1], operands[2]);
  if (node.op == Op::between) {
    return count_between(manager_, node.least, node.most, std::move(operands));
  }
  std::ranges::stable_sort(operands, {}, &Bdd::level);
  return fold(node.op, operands);
}

/// A balanced tree, which leaves the large intermediate results to the last few operations.
Bdd FormulaCompiler::fold(Op op, std::span<const Bdd> operands) {
  if (operands.empty()) return manager_.constant(op == Op::conjunction);
  if (operands.size() == 1) return operands[0];
  const Bdd upper = as_operand(fold(op, operands.first(operands.size() / 2)));
  const Bdd lower = as_operand(fold(op, operands.subspan(operands.size() / 2)));
  if (op == Op::conjunction) return upper & lower;
  return op == Op::disjunction ? upper | lower : upper ^ lower;
}

Bdd FormulaCompiler::as_operand(const Bdd& function) {
  constexpr std::size_t kLargestOperand = 64;  // Its cube bounds the result of an `ite`.
  if (!in_pieces_ || node_count(function) <= kLargestOperand) return function;
  Bdd name = manager_.variable(manager_.add_variable());
  problem_.levels.push_back(search::kHidden);
  problem_.add_function(~(name ^ function));
  return name;
}

}  // namespace bddstream::solve
