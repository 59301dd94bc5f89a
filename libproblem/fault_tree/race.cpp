#include "libproblem/fault_tree/race.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libcompile/order/tuning.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/fault_tree/tuning.hpp"

namespace bddstream::fault_tree {
namespace {

/// An edge joins each net to its readers. Wide gates stay whole: the pairs that a Network makes of
/// them mean nothing, and orders that follow those take two to four times the work.
order::Hypergraph wide_gate_graph(const network::Netlist& netlist) {
  const detail::Lists<order::Vertex> nets(netlist.size(), [&](auto add) {
    for (network::NetId net = 0; net < netlist.size(); ++net) {
      add(net, net);
      for (const network::Literal fanin : netlist[net].fanins) add(fanin.net, net);
    }
  });
  detail::Lists<order::Vertex> edges;
  for (network::NetId net = 0; net < netlist.size(); ++net) {
    if (nets[net].size() > 1) edges.push_back(nets[net]);
  }
  return {netlist.size(), std::move(edges)};
}

}  // namespace

Race::Race(const network::Netlist& netlist, unsigned jobs)
    : netlist_(netlist),
      network_(network::lower(netlist, {&netlist.outputs()[0].net, 1})),
      jobs_(jobs) {}

std::vector<order::Order> Race::new_orders() const {
  if (round_ == 0) return {order::input_order(netlist_)};
  if (round_ > tuning::kSeeds) return {};
  const order::Hypergraph graph = wide_gate_graph(netlist_);
  std::vector<order::Order> orders;
  if (graph.vertices() <= order::tuning::kLargestRefinedNetwork) {
    const order::Order refined =
        order::variables_in(order::multilevel_order(graph, round_), network_);
    orders = {order::reversed(refined), refined};
  }
  if (round_ > 1) return orders;
  orders.push_back(order::variables_in(order::tree_order(graph), network_));
  orders.push_back(order::depth_first_order(netlist_));
  if (std::uint64_t{netlist_.input_count()} * netlist_.size() <= order::tuning::kMostWeightWork) {
    orders.push_back(order::weight_order(netlist_));
  }
  return orders;
}

effort::Outcome<Function> Race::run(Runner& runner) const {
  const network::Network ordered = with_order(network_, runner.order);
  FunctionManager manager(ordered.variables, {.threads = jobs_});
  gates::FunctionEvaluation evaluation(ordered, manager);
  manager.set_step_limit(runner.share);
  effort::Outcome<Function> outcome = effort::attempt([&] { return evaluation.next_root(); });
  manager.set_step_limit(sbdd::kNoStepLimit);
  runner.gates_done = evaluation.gates_done();
  return outcome;
}

std::optional<Function> Race::run_round() {
  for (order::Order& order : new_orders()) {
    if (std::ranges::count(runners_, order, &Runner::order) == 0)
      runners_.push_back({std::move(order)});
  }
  ++round_;
  share_ = std::max({tuning::kGrowth * share_, tuning::kFirstShare,
                     tuning::kFirstStepsPerGate * network_.gates.size()});
  for (std::size_t rank = 0; rank < runners_.size(); ++rank) {
    // The squares keep all the others together to two thirds of what the leader gets.
    const effort::Steps share =
        std::max(share_ / ((rank + 1) * (rank + 1)), std::min(share_, tuning::kEqualShare));
    Runner& runner = runners_[rank];
    if (share < 2 * runner.share) continue;
    runner.share = share;
    effort::Outcome<Function> outcome = run(runner);
    if (outcome.is(effort::Shortfall::too_long)) continue;
    std::swap(runner, runners_.front());
    return *outcome;
  }
  std::ranges::stable_sort(runners_, std::greater(), &Runner::gates_done);
  return std::nullopt;
}

}  // namespace bddstream::fault_tree
