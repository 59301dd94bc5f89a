#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "libproblem/network/evaluation.hpp"
#include "libproblem/network/lower.hpp"
#include "libproblem/order/circuit_order.hpp"
#include "libproblem/order/tuning.hpp"

namespace bddstream::order {
namespace {

struct Candidate {
  Order order;
  std::size_t gates_left = 0;
  std::size_t nodes = 0;
  std::size_t node_limit = 0;  // Of its last race.
};

/// Builds without sifting until the graph has `node_limit` nodes, and puts first the order that got
/// furthest, or of those that finished the smallest.
void race(const network::Network& network, std::vector<Candidate>& candidates,
          std::size_t node_limit) {
  for (Candidate& candidate : candidates) {
    if (std::exchange(candidate.node_limit, node_limit) == node_limit) continue;
    network::Evaluation evaluation(network, network::make_manager(candidate.order, false));
    evaluation.run({share::kRoomForResults.bytes(), node_limit, false}, [&] {
      return evaluation.manager().steps() > tuning::kStepsPerNode * node_limit;
    });
    candidate.gates_left = network.gates.size() - evaluation.gates_done();
    candidate.nodes = evaluation.manager().live_nodes();
  }
  std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) {
    return std::pair(candidate.gates_left, candidate.nodes);
  });
}

void add_new(std::vector<Candidate>& candidates, const std::vector<Order>& orders) {
  for (const Order& order : orders) {
    if (std::ranges::count(candidates, order, &Candidate::order) == 0)
      candidates.push_back({order});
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
Order best_starting_order(const network::Network& network, const std::vector<Order>& suggestions) {
  const Phase phase("choosing an order");
  std::vector<Candidate> candidates;
  add_new(candidates, suggestions);
  add_new(candidates, {identity_order(network.variables)});
  race(network, candidates, tuning::kHeatNodes);
  if (candidates.front().gates_left == 0) return candidates.front().order;

  add_new(candidates, network_orders(network));
  race(network, candidates, tuning::kHeatNodes);
  const std::size_t best = candidates.front().gates_left;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return candidate.gates_left > best + network.gates.size() / 10;
  });
  candidates.resize(std::min(candidates.size(), tuning::kFinalists));
  if (best > 0 && candidates.size() > 1) race(network, candidates, tuning::kFinalNodes);
  return candidates.front().order;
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
