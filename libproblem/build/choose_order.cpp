#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "libproblem/build/in_memory.hpp"
#include "libproblem/build/lower.hpp"
#include "libproblem/build/order.hpp"

namespace bddstream::build {
namespace {

Order reversed(Order order) {
  std::ranges::reverse(order);
  return order;
}

/// The gates left when a small graph is full, and then its size. Less is better.
std::pair<std::size_t, std::size_t> trial_score(const Network& network, const Order& order) {
  constexpr std::size_t kTrialNodes = 30'000;
  Evaluation evaluation(network, make_manager(order, false));
  evaluation.run({budget::available() / 4, kTrialNodes, false});
  return {network.gates.size() - evaluation.gates_done(), evaluation.manager().live_nodes()};
}

/// Each rule of thumb fails badly on some circuits, and sifting does not always recover from that.
Order best_starting_order(const circuit::Netlist& netlist) {
  constexpr std::uint64_t kMostWeightWork = 100'000'000;
  std::vector<Order> orders;
  if (std::uint64_t{netlist.input_count()} * netlist.size() <= kMostWeightWork) {
    orders.push_back(weight_order(netlist));
  }
  const Order depth_first = depth_first_order(netlist);
  orders.insert(orders.end(), {depth_first, reversed(depth_first), input_order(netlist)});

  std::vector<circuit::NetId> outputs;
  for (const auto& port : netlist.outputs()) outputs.push_back(port.net);
  const Network network = lower(netlist, outputs);
  std::vector<std::pair<std::size_t, std::size_t>> scores(orders.size());
  std::ranges::transform(orders, scores.begin(),
                         [&](const Order& order) { return trial_score(network, order); });
  return orders[std::ranges::min_element(scores) - scores.begin()];
}

}  // namespace

Order choose_order(const circuit::Netlist& netlist, const std::string& how, std::uint64_t seed) {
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
  Input file = Input::open(how);
  return read_order(file, netlist);
}

}  // namespace bddstream::build
