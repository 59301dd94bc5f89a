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

/// The state says whether the order has had its heat.
using CircuitRace = Race<bool>;

/// Builds as far as the trial allows, and says whether that was to the end. A trial that sifts
/// leaves its order for the next one to start from.
bool try_order(const network::Network& network, CircuitRace::Entrant& entrant,
               const tuning::Trial& trial) {
  gates::Evaluation evaluation(network, gates::make_manager(entrant.order, trial.sifts));
  evaluation.run({.headroom = share::kRoomForResults.bytes(),
                  .nodes = trial.nodes,
                  .yield_to_tables = false,
                  .steps = std::min(trial.steps, tuning::kMostTrialSteps())});
  entrant = {evaluation.manager().order(), static_cast<double>(evaluation.gates_done()),
             evaluation.manager().live_nodes(), true};
  return evaluation.gates_done() == network.gates.size();
}

/// Gives each new order a short trial, and says whether any order so far has built all gates.
bool run_heat(CircuitRace& race, const network::Network& network, std::vector<Order> orders) {
  for (Order& order : orders) race.enter(std::move(order));
  race.run_round([&](CircuitRace::Entrant& entrant, std::size_t) {
    if (!entrant.state) try_order(network, entrant, tuning::kHeat);
    return false;
  });
  return race.leader().progress == static_cast<double>(network.gates.size());
}

/// Enters the orders of the network's graph, and runs the final, as far as either can still pay.
void look_further(CircuitRace& race, const network::Network& network) {
  const Hypergraph graph = network_graph(network);
  if (run_heat(race, network, {variables_in(tree_order(graph), network)})) return;
  CircuitRace::Entrant solo = race.leader();
  if (try_order(network, solo, tuning::kSolo) || has_short_tables(network)) return;
  if (run_heat(race, network, multilevel_orders(graph, network))) return;

  for (const tuning::Round& round : tuning::kRounds) {
    race.keep_best(round.candidates);
    const auto turn = [&](CircuitRace::Entrant& entrant, std::size_t) {
      return try_order(network, entrant, round.trial);
    };
    if (race.run_round(turn)) return;
  }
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
  CircuitRace race;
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
