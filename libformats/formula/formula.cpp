#include "libformats/formula/formula.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"

namespace bddstream::formula {

Level Formula::deepest_level() const {
  Level deepest = 0;
  for (const Variable& variable : variables) {
    if (!variable.bound) deepest = std::max(deepest, variable.level);
  }
  return deepest;
}

std::vector<std::uint32_t> Formula::variables_from_top() const {
  auto order = detail::consecutive<std::uint32_t>(variables.size());
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) {
    return std::pair(variables[i].level, variables[i].bound);
  });
  return order;
}

Header Formula::header() const {
  Header header;
  header.vars = deepest_level();
  for (const Variable& variable : variables) {
    if (variable.named && !variable.bound) header.names[variable.level] = variable.name;
  }
  return header;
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

Node Cones::own_definition(Node node) const {
  const auto size = [&](Signal fanin) { return sizes_[fanin.node()]; };
  Node below = node;
  for (unsigned gates = 0; gates < kNearGates && formula_->network.is_gate(below); ++gates) {
    below = std::ranges::max(formula_->fanins(below), {}, size).node();
    if (readers_[below] == 1) continue;
    const bool is_most = 2 * sizes_[below] > sizes_[node];
    return is_most && paths(node, below, kNearGates) == readers_[below] ? below : 0;
  }
  return 0;
}

std::uint32_t Cones::paths(Node from, Node to, unsigned gates) const {
  if (gates == 0 || !formula_->network.is_gate(from)) return 0;
  std::uint32_t count = 0;
  for (const Signal fanin : formula_->fanins(from)) {
    const Node next = fanin.node();
    count += next == to ? 1 : readers_[next] == 1 ? paths(next, to, gates - 1) : 0;
  }
  return count;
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
