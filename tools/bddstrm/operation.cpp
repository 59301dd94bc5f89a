#include "operation.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "libproblem/formats/formula/formula.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

using Wire = Logic::Wire;
using Wires = std::span<const Wire>;

struct NamedFormula {
  std::string_view name;
  std::size_t operands;
  std::string_view formula;
};

constexpr std::array<NamedFormula, 8> kFixedOperations{{
    {"copy", 1, "a"},
    {"nand", 2, "~(a & b)"},
    {"nor", 2, "~(a | b)"},
    {"xnor", 2, "a <-> b"},
    {"imp", 2, "a -> b"},
    {"diff", 2, "a & ~b"},
    {"ite", 3, "ite(a, b, c)"},
    {"maj", 3, "maj(a, b, c)"},
}};

Wire operand_called(const formula::Variable& variable, std::size_t operands) {
  const std::string& name = variable.name;
  const bool is_letter = name.size() == 1 && name[0] >= 'a' && name[0] <= 'z';
  if (variable.named && !is_letter) {
    throw UsageError("the formula has " + quote(name) +
                     ", but the files are called a, b, c, ... or x1, x2, x3, ...");
  }
  const std::size_t position = variable.named ? name[0] - 'a' : variable.level - 1;
  if (position < operands) return Logic::operand(position);
  throw UsageError("the formula's " + quote(name) + " is file " + std::to_string(position + 1) +
                   ", but there are only " + std::to_string(operands));
}

Wire gate_for(Logic& logic, const formula::Node& node, Wires inputs) {
  switch (node.op) {
    case formula::Op::one:
      return Logic::kTrue;
    case formula::Op::negation:
      return Logic::not_of(inputs[0]);
    case formula::Op::conjunction:
      return logic.between(inputs.size(), inputs.size(), inputs);
    case formula::Op::disjunction:
      return logic.between(1, inputs.size(), inputs);
    case formula::Op::parity:
      return logic.parity(inputs);
    case formula::Op::ite:
      return logic.ite(inputs[0], inputs[1], inputs[2]);
    case formula::Op::between:
      return logic.between(node.least, node.most, inputs);
    default:
      return Logic::kFalse;
  }
}

Logic fold_operands(formula::Op op, std::size_t operands) {
  Logic logic(operands);
  std::vector<Wire> inputs;
  for (std::size_t at = 0; at < operands; ++at) inputs.push_back(Logic::operand(at));
  logic.set_result(gate_for(logic, {.op = op}, inputs));
  return logic;
}

}  // namespace

Logic formula_operation(std::string_view text, std::size_t operands) {
  const formula::Formula parsed = formula::parse(text);
  Logic logic(operands);
  std::vector<Wire> wires;
  for (const formula::Node& node : parsed.nodes) {
    std::vector<Wire> inputs;
    for (const formula::NodeIndex input : parsed.operands(node)) inputs.push_back(wires[input]);
    wires.push_back(node.op == formula::Op::variable
                        ? operand_called(parsed.variables[node.variable], operands)
                        : gate_for(logic, node, inputs));
  }
  logic.set_result(wires[parsed.root]);
  return logic;
}

Logic named_operation(std::string_view name, std::size_t operands) {
  if (name == "and") return fold_operands(formula::Op::conjunction, operands);
  if (name == "or") return fold_operands(formula::Op::disjunction, operands);
  if (name == "xor") return fold_operands(formula::Op::parity, operands);
  const auto* const fixed = std::ranges::find(kFixedOperations, name, &NamedFormula::name);
  if (fixed == kFixedOperations.end()) throw UsageError(quote(name) + " is not an operation");
  if (operands == fixed->operands) return formula_operation(fixed->formula, operands);
  throw UsageError(std::string(name) + " takes " + std::to_string(fixed->operands) +
                   (fixed->operands == 1 ? " file" : " files") + ", not " +
                   std::to_string(operands));
}

}  // namespace bddstream::tools
