#include "operation.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/detail/sequences.hpp"
#include "libformats/formula/formula.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

using formula::Kind;
using network::Node;
using network::Signal;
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

Wire gate_for_sum(Logic& logic, const network::Sum& sum, Wires inputs) {
  if (sum.is_count()) return logic.between(sum.least.get_ui(), sum.most.get_ui(), inputs);
  auto heaviest_first = detail::consecutive<std::uint32_t>(inputs.size());
  std::ranges::stable_sort(heaviest_first, std::greater(), [&](auto i) { return sum.weights[i]; });
  return network::SumDiagram(sum, std::move(heaviest_first))
      .build(inputs, Logic::kFalse, Logic::kTrue, std::bind_front(&Logic::ite, &logic));
}

Wire gate_for(Logic& logic, const formula::Formula& parsed, Node node, Wires inputs) {
  const Kind kind = parsed.kind(node);
  if (kind == Kind::conjunction) return logic.between(inputs.size(), inputs.size(), inputs);
  if (kind == Kind::parity) return logic.parity(inputs);
  if (kind == Kind::choice) return logic.ite(inputs[0], inputs[1], inputs[2]);
  return gate_for_sum(logic, parsed.sum(node), inputs);
}

}  // namespace

Logic formula_operation(std::string_view text, std::size_t operands) {
  const formula::Formula parsed = formula::parse(text);
  if (!parsed.quantifiers.empty()) {
    throw UsageError("the formula's names are files, which cannot be quantified; see bddsubst");
  }
  const formula::Cones cones(parsed, parsed.network.roots);
  Logic logic(operands);
  std::vector<std::optional<Wire>> wires{Logic::kFalse};  // By node.
  for (const formula::Variable& variable : parsed.variables) {
    wires.emplace_back(operand_called(variable, operands));
  }
  wires.resize(parsed.network.size());
  const std::function<Wire(Signal)> wire_of = [&](Signal signal) {
    std::optional<Wire>& wire = wires[signal.node()];
    if (!wire) {
      std::vector<Wire> inputs;
      for (const Signal input : cones.operands(signal.node())) inputs.push_back(wire_of(input));
      wire = gate_for(logic, parsed, signal.node(), inputs);
    }
    return signal.negated() ? Logic::not_of(*wire) : *wire;
  };
  std::vector<Wire> all;
  for (const Signal root : parsed.network.roots) all.push_back(wire_of(root));
  logic.set_result(all.size() == 1 ? all[0] : logic.between(all.size(), all.size(), all));
  return logic;
}

Logic named_operation(std::string_view name, std::size_t operands) {
  if (name == "and" || name == "or" || name == "xor") {
    return formula_operation(std::string(name) + "(x1..x" + std::to_string(operands) + ')',
                             operands);
  }
  const auto* const fixed = std::ranges::find(kFixedOperations, name, &NamedFormula::name);
  if (fixed == kFixedOperations.end()) throw UsageError(quote(name) + " is not an operation");
  if (operands == fixed->operands) return formula_operation(fixed->formula, operands);
  throw UsageError(std::string(name) + " takes " + std::to_string(fixed->operands) +
                   (fixed->operands == 1 ? " file" : " files") + ", not " +
                   std::to_string(operands));
}

}  // namespace bddstream::tools
