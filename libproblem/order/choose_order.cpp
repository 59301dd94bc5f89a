#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "libproblem/network/evaluation.hpp"
#include "libproblem/network/lower.hpp"
#include "libproblem/order/circuit_order.hpp"

namespace bddstream::order {
namespace {

Order reversed(Order order) {
  std::ranges::reverse(order);
  return order;
}

struct Candidate {
  Order order;
  std::size_t gates_left = 0;
  std::size_t nodes = 0;
};

/// Builds without sifting until the graph has `node_limit` nodes, and puts first the order that got
/// furthest, or of those that finished the smallest.
void race(const network::Network& network, std::vector<Candidate>& candidates,
          std::size_t node_limit) {
  constexpr std::size_t kStepsPerNode = 20;  // A bad order can be slow without being large.
  for (Candidate& candidate : candidates) {
    network::Evaluation evaluation(network, network::make_manager(candidate.order, false));
    evaluation.run({budget::available() / 4, node_limit, false}, [&] {
      return evaluation.manager().statistics().cache_misses > kStepsPerNode * node_limit;
    });
    candidate.gates_left = network.gates.size() - evaluation.gates_done();
    candidate.nodes = evaluation.manager().live_nodes();
  }
  std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) {
    return std::pair(candidate.gates_left, candidate.nodes);
  });
}

std::vector<Candidate> candidates_for(const network::Netlist& netlist) {
  constexpr std::uint64_t kMostWeightWork = 100'000'000;
  std::vector<Candidate> candidates;
  const auto add = [&](const Order& order) {
    if (std::ranges::count(candidates, order, &Candidate::order) == 0)
      candidates.push_back({order});
  };
  if (std::uint64_t{netlist.input_count()} * netlist.size() <= kMostWeightWork) {
    add(weight_order(netlist));
  }
  const Order depth_first = depth_first_order(netlist);
  add(depth_first);
  add(reversed(depth_first));
  add(input_order(netlist));
  add(bus_order(netlist));
  return candidates;
}

/// Each rule of thumb fails badly on some circuits, and sifting does not always recover from that.
Order best_starting_order(const network::Netlist& netlist) {
  constexpr std::size_t kHeatNodes = 30'000;
  constexpr std::size_t kFinalNodes = 200'000;
  std::vector<network::NetId> outputs;
  for (const auto& port : netlist.outputs()) outputs.push_back(port.net);
  const network::Network network = network::lower(netlist, outputs);

  std::vector<Candidate> candidates = candidates_for(netlist);
  race(network, candidates, kHeatNodes);
  const std::size_t best = candidates.front().gates_left;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return candidate.gates_left > best + network.gates.size() / 10;
  });
  if (best > 0 && candidates.size() > 1) race(network, candidates, kFinalNodes);
  return candidates.front().order;
}

}  // namespace

Order choose_order(const network::Netlist& netlist, const std::string& how, std::uint64_t seed) {
  if (how == "auto") return best_starting_order(netlist);
  if (how == "input") return input_order(netlist);
  if (how == "reverse") return reversed(input_order(netlist));
  if (how == "dfs") return depth_first_order(netlist);
  if (how == "weight") return weight_order(netlist);
  if (how == "random") return random_order(netlist, seed);
  if (how != "-" && access(how.c_str(), F_OK) != 0) {
    throw Error("--order: " + quote(how) +
                " is no file, and not auto, input, reverse, dfs, weight or random");
  }
  return read_order(Input::open(how), netlist);
}

}  // namespace bddstream::order
