#include "libproblem/formats/formula/formula.hpp"

#include <algorithm>

#include "bddstream/deep_stack.hpp"

namespace bddstream::formula {

Level Formula::deepest_level() const {
  Level deepest = 0;
  for (const Variable& variable : variables) {
    if (!variable.bound) deepest = std::max(deepest, variable.level);
  }
  return deepest;
}

Kind Formula::kind(Node node) const {
  if (node <= variables.size()) return node == 0 ? Kind::constant : Kind::variable;
  if (node <= variables.size() + sums.size()) return Kind::sum;
  if (!network.is_gate(node)) return Kind::exists;
  const network::Op op = network.gate(node).op;
  if (op == network::Op::choice) return Kind::choice;
  return op == network::Op::parity ? Kind::parity : Kind::conjunction;
}

std::span<const Signal> Formula::fanins(Node node) const {
  if (network.is_gate(node)) return network.gate(node).fanins();
  if (kind(node) == Kind::sum) return sum(node).operands;
  if (kind(node) == Kind::exists) return {&quantifier(node).body, 1};
  return {};
}

Cones::Cones(const Formula& formula, std::span<const Signal> roots)
    : formula_(&formula), readers_(formula.network.size()), sizes_(formula.network.size()) {
  for (const Signal root : roots) visit(root.node());
}

std::uint32_t Cones::visit(Node node) {
  if (readers_[node]++ > 0) return 1;
  check_stack();
  for (const Signal fanin : formula_->fanins(node)) sizes_[node] += visit(fanin.node());
  return sizes_[node] + 1;
}

std::uint32_t Cones::tree_size(Node node) const {
  return readers_[node] == 1 ? sizes_[node] : 0;
}

std::vector<Signal> Cones::operands(Node node) const {
  const Kind own = formula_->kind(node);
  const Kind kind = own == Kind::exists ? Kind::conjunction : own;
  const bool associative = kind == Kind::conjunction || kind == Kind::parity;
  std::vector<Signal> operands;
  for (std::vector<Signal> stack{Signal(node)}; !stack.empty();) {
    const Signal next = stack.back();
    stack.pop_back();
    const bool joins = associative && !next.negated() && formula_->kind(next.node()) == kind &&
                       readers_[next.node()] == 1;
    if (joins || next.node() == node) {
      const std::span<const Signal> fanins = formula_->fanins(next.node());
      stack.insert(stack.end(), fanins.rbegin(), fanins.rend());
    } else {
      operands.push_back(next);
    }
  }
  return operands;
}

}  // namespace bddstream::formula
