#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libcompile/order/race.hpp"
#include "libcompile/order/tuning.hpp"
#include "libnetwork/lower.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::order {
namespace {

/// Says whether an order has built all gates. A trial that sifts leaves its order for the next one
/// to start from.
bool run_trials(Race<>& race, const network::Network& network, const tuning::Trial& trial) {
  const auto turn = [&](Race<>::Entrant& entrant, effort::Steps steps) -> effort::Outcome<> {
    gates::Evaluation evaluation(network, gates::make_manager(entrant.order, trial.sifts));
    evaluation.run({.headroom = share::kRoomForResults.bytes(),
                    .nodes = trial.nodes,
                    .yield_to_tables = false,
                    .steps = std::min(steps, tuning::kMostTrialSteps())});
    entrant.nodes = evaluation.manager().live_nodes();
    entrant.order = evaluation.manager().order();
    entrant.progress = static_cast<double>(evaluation.gates_done());
    // Without sifting a trial is short, so the others run too, and the smallest result leads.
    if (trial.sifts && evaluation.gates_done() == network.gates.size()) return {};
    return effort::Shortfall::too_long;
  };
  race.start(trial.stage);
  while (!race.is_over()) {
    if (race.run_round(turn)) return true;
  }
  return race.leader().progress == static_cast<double>(network.gates.size());
}

bool run_heat(Race<>& race, const network::Network& network, std::vector<Order> orders) {
  for (Order& order : orders) race.enter(std::move(order));
  return run_trials(race, network, tuning::kHeat);
}

/// Enters the orders of the network's graph, and runs the final, as far as either can still pay.
void look_further(Race<>& race, const network::Network& network) {
  const Hypergraph graph = network_graph(network);
  if (run_heat(race, network, {variables_in(tree_order(graph), network)})) return;
  Race<> solo;
  solo.enter(race.leader().order);
  if (run_trials(solo, network, tuning::kSolo) || has_short_tables(network)) return;
  if (run_heat(race, network, multilevel_orders(graph, network))) return;
  run_trials(race, network, tuning::kFinal);
}

std::vector<Order> netlist_orders(const network::Netlist& netlist) {
  std::vector<Order> orders;
  if (std::uint64_t{netlist.input_count()} * netlist.size() <= tuning::kMostWeightWork) {
    orders.push_back(weight_order(netlist));
  }
  const Order depth_first = depth_first_order(netlist);
  orders.insert(orders.end(),
                {depth_first, reversed(depth_first), input_order(netlist), bus_order(netlist)});
  return orders;
}

network::Network network_of(const network::Netlist& netlist) {
  std::vector<network::NetId> outputs;
  for (const auto& port : netlist.outputs()) outputs.push_back(port.net);
  return network::lower(netlist, outputs);
}

}  // namespace

/// Each rule of thumb fails badly on some circuits, and sifting does not always recover from that.
Order best_starting_order(const network::Network& network, std::vector<Order> suggestions) {
  const Phase phase("choosing an order");
  Race<> race;
  suggestions.push_back(identity_order(network.variables));
  if (!run_heat(race, network, std::move(suggestions))) {
    // Under a tight cap the graph may not fit, and the leader so far will do.
    (void)effort::attempt([&] { look_further(race, network); });
  }
  return race.leader().order;
}

Order choose_order(const network::Netlist& netlist, const std::string& how, std::uint64_t seed) {
  if (how == "auto") return best_starting_order(network_of(netlist), netlist_orders(netlist));
  if (how == "input") return input_order(netlist);
  if (how == "reverse") return reversed(input_order(netlist));
  if (how == "dfs") return depth_first_order(netlist);
  if (how == "weight") return weight_order(netlist);
  if (how == "random") return random_order(netlist, seed);
  if (how == "-" || access(how.c_str(), F_OK) == 0) return read_order(Input::open(how), netlist);
  if (how != "force" && how != "mincut") {
    throw Error("--order: " + quote(how) +
                " is no file, and not auto, input, reverse, dfs, weight, force, mincut or random");
  }
  const network::Network network = network_of(netlist);
  const Hypergraph graph = network_graph(network);
  const Order force = force_order(graph, tree_order(graph));
  return variables_in(how == "force" ? force : min_cut_order(graph, force), network);
}

}  // namespace bddstream::order
