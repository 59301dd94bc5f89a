#include "libproblem/reach/state_space.hpp"

#include <algorithm>

#include "bddstream/detail/sequences.hpp"
#include "libnetwork/cone_walk.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

/// The variables that matter, depth first from each latch's next value, with the latch after them.
/// A latch that only copies a variable comes before it, which makes that one trivial to quantify.
std::vector<Node> depth_first_order(const Machine& machine) {
  const network::Network& network = machine.network;
  std::vector<Node> order;
  network::ConeWalk cones(network);
  const auto walk = [&](Node root) {
    cones.from(root, [&](Node node) {
      if (!network.is_gate(node)) order.push_back(node);
    });
  };
  for (const network::Latch& latch : machine.latches()) {
    if (network.is_gate(latch.next.node())) walk(latch.next.node());
    walk(latch.state);
    walk(latch.next.node());
  }
  for (const Signal root : network.roots) walk(root.node());
  return order;
}

std::vector<Node> starting_order(const Machine& machine, std::span<const std::uint32_t> given) {
  std::vector<Node> order = depth_first_order(machine);
  if (given.empty()) return order;
  std::vector<std::size_t> places(given.size());
  for (std::size_t place = 0; place < given.size(); ++place) places[given[place]] = place;
  // The variables that the circuit's file does not have go last.
  std::ranges::sort(order, {}, [&](Node variable) {
    return variable <= given.size() ? places[variable - 1] : variable;
  });
  return order;
}

}  // namespace

StateSpace::StateSpace(const Machine& machine, const SetOptions& options)
    : machine_(machine),
      has_fixed_order_(!options.order.empty()),
      vars_(machine.network.first_gate(), kUnread) {
  FunctionOptions functions = options.functions;
  functions.memory.auto_sift = !has_fixed_order();
  functions.memory.last_sift = tuning::kLargestSiftedGraph;
  const auto latch_at = latches_by_node(machine);
  for (const Node variable : starting_order(machine, options.order)) {
    const sbdd::Var var = vars_[variable] = partners_.size();
    if (latch_at[variable] == nullptr) {
      partners_.push_back(var);
    } else {
      partners_.insert(partners_.end(), {var + 1, var});
      functions.memory.sift.groups.push_back({var, var + 1});
    }
  }
  manager_ = FunctionManager(partners_.size(), functions);
}

sbdd::Var StateSpace::spare(std::size_t index) {
  while (manager_.variables() <= partners_.size() + index) manager_.add_variable();
  return partners_.size() + index;
}

Function StateSpace::reset_states() const {
  return states_in(reset_cube(machine_));
}

mpz_class StateSpace::count(const Function& states) const {
  return bddstream::count(states) >> (manager_.variables() - machine_.latches().size());
}

network::Cube StateSpace::pick(const Function& states) const {
  std::vector<bool> values(manager_.variables());
  const auto path = satisfy(states);
  for (const auto [var, value] : path.value()) values[var] = value;
  network::Cube cube;
  for (const network::Latch& latch : machine_.latches()) {
    cube.push_back({latch.state, values[present(latch.state)]});
  }
  return cube;
}

Function StateSpace::states_in(const network::Cube& cube) const {
  std::vector<sbdd::Literal> literals;
  for (const auto [variable, value] : cube) {
    if (vars_[variable] != kUnread) literals.push_back({present(variable), value});
  }
  return manager_.cube(literals);
}

std::vector<std::size_t> StateSpace::latch_order() const {
  auto order = detail::consecutive<std::size_t>(machine_.latches().size());
  std::ranges::sort(order, {}, [&](auto latch) { return manager_.level_of(var_of_latch(latch)); });
  return order;
}

void StateSpace::set_latch_order(std::span<const std::size_t> order) {
  const std::vector<std::size_t> before = latch_order();
  std::vector<sbdd::Var> vars = manager_.order();
  for (std::size_t place = 0; place < order.size(); ++place) {
    for (const sbdd::Var half : {0, 1}) {
      vars[manager_.level_of(var_of_latch(before[place]) + half) - 1] =
          var_of_latch(order[place]) + half;
    }
  }
  manager_.set_order(vars);
}

}  // namespace bddstream::reach
