#include "libproblem/reach/relation.hpp"

#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "libnetwork/live_values.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

Relation::Relation(StateSpace& space) : space_(space) {
  const std::vector<Function> roots = evaluate(cut_latches(space.machine().network));
  bad_ = roots[0];
  allowed_ = roots[1];
  next_values_.assign(roots.begin() + 2, roots.end());
}

std::vector<Function> Relation::evaluate(const network::Network& network) {
  const FunctionManager manager = space_.manager();
  network::LiveValues<Function> values(network);
  values[0] = manager.constant(false);
  for (Node node = 1; node <= network.variables; ++node) {
    if (values.readers_left(node) > 0) values[node] = manager.variable(space_.present(node));
  }
  const Phase phase("building the relation", [&] {
    return std::to_string(values.next()) + " of " + std::to_string(network.size()) + " nets";
  });
  for (const network::Gate& gate : network.gates) values.add(gate, named_if_large(values.of(gate)));
  std::vector<Function> roots;
  for (const Signal root : network.roots) roots.push_back(values.of(root));
  return roots;
}

Function Relation::named_if_large(const Function& f) {
  if (node_count(f) <= tuning::kLargestPart) return f;
  const sbdd::Var var = space_.spare(definitions_.size());
  Function name = space_.manager().variable(var);
  definitions_.push_back({var, ~(name ^ f)});
  return name;
}

std::vector<Function> Relation::with_definitions(std::vector<Function> parts) const {
  if (definitions_.empty()) return parts;
  std::vector<bool> is_read(space_.manager().variables());
  const auto note_reads = [&](const Function& part) {
    for (const sbdd::Var var : support(part)) is_read[var] = true;
  };
  for (const Function& part : parts) note_reads(part);
  for (std::size_t i = definitions_.size(); i-- > 0;) {
    if (is_read[definitions_[i].var]) note_reads(parts.emplace_back(definitions_[i].relation));
  }
  return parts;
}

std::vector<VariableRole> Relation::roles(VariableRole present, VariableRole next) const {
  std::vector<VariableRole> roles(space_.manager().variables(), VariableRole::inner);
  for (const network::Latch& latch : space_.machine().latches()) {
    roles[space_.present(latch.state)] = present;
    roles[space_.next(latch.state)] = next;
  }
  return roles;
}

Function Relation::states_with(const Function& condition) const {
  const Product product(with_definitions({condition}),
                        roles(VariableRole::kept, VariableRole::kept), tuning::kLargestPart);
  return product.apply(space_.manager().constant(true));
}

Product Relation::steps_with(const Function& condition, Direction direction) const {
  std::vector<Function> parts{condition};
  for (std::size_t i = 0; i < next_values_.size(); ++i) {
    const sbdd::Var next = space_.next(space_.machine().latches()[i].state);
    parts.push_back(~(space_.manager().variable(next) ^ next_values_[i]));
  }
  return {with_definitions(std::move(parts)),
          direction == Direction::forward ? roles(VariableRole::operand, VariableRole::kept)
                                          : roles(VariableRole::kept, VariableRole::operand),
          tuning::kLargestPart};
}

const Product& Relation::product(Direction direction) {
  std::optional<Product>& product = products_[direction == Direction::forward ? 0 : 1];
  return product ? *product : product.emplace(steps_with(allowed_, direction));
}

Function Relation::after(Function states, std::span<const network::Cube> sequence) const {
  std::optional<Product> steps;
  Function inputs;
  for (const network::Cube& cube : sequence) {
    const Function before = std::exchange(inputs, space_.states_in(cube));
    if (!steps || before != inputs)
      steps.emplace(steps_with(allowed_ & inputs, Direction::forward));
    states = space_.exchanged(steps->apply(states));
  }
  return states;
}

Function Relation::image(const Function& states, Direction direction, const Function& within) {
  const Product& steps = product(direction);
  if (direction == Direction::forward) {
    return space_.exchanged(
        steps.apply(within.empty() ? states : states & space_.exchanged(within)));
  }
  const Function targets = space_.exchanged(states);
  return steps.apply(within.empty() ? targets : targets & within);
}

}  // namespace bddstream::reach
