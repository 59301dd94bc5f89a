#include "libproblem/fault_tree/race.hpp"

#include <algorithm>
#include <utility>

#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/fault_tree/tuning.hpp"

namespace bddstream::fault_tree {

Race::Race(const network::Netlist& netlist, unsigned jobs)
    : netlist_(netlist),
      network_(network::lower(netlist, {&netlist.outputs()[0].net, 1})),
      jobs_(jobs) {
  orders_.enter(order::input_order(netlist));
  const effort::Steps for_gates = tuning::kFirstStepsPerGate * network_.gates.size();
  orders_.start({.first = std::max(tuning::kFirstShare(), for_gates),
                 .growth = tuning::kGrowth,
                 .equal = tuning::kEqualShare,
                 .restarts = true});
}

// The orders follow the netlist's wide gates. The pairs that a Network makes of those mean nothing,
// and orders that follow the pairs take two to four times the work.
void Race::enter_costly_orders() {
  const order::Hypergraph graph = order::network_graph(netlist_);
  for (order::Order& order : multilevel_orders(graph, network_)) orders_.enter(std::move(order));
  orders_.enter(order::variables_in(order::tree_order(graph), network_));
  orders_.enter(order::depth_first_order(netlist_));
}

std::optional<Function> Race::run_round() {
  if (rounds_++ == 1) enter_costly_orders();
  std::optional<Function> result;
  orders_.run_round([&](auto& entrant, effort::Steps steps) -> effort::Outcome<> {
    const network::Network ordered = with_order(network_, entrant.order);
    FunctionManager manager(ordered.variables, {.threads = jobs_});
    gates::FunctionEvaluation evaluation(ordered, manager);
    manager.set_step_limit(steps);
    auto outcome = effort::attempt([&] { return evaluation.next_root(); });
    manager.set_step_limit(sbdd::kNoStepLimit);
    entrant.progress = static_cast<double>(evaluation.gates_done());
    if (outcome.is(effort::Shortfall::too_long)) return outcome.failure();
    result = *outcome;
    return {};
  });
  return result;
}

}  // namespace bddstream::fault_tree
