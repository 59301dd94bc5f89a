#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libcompile/order/tuning.hpp"
#include "libnetwork/lower.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::order {
namespace {

struct Candidate {
  Order order;
  std::size_t gates_left = 0;
  std::size_t nodes = 0;

  [[nodiscard]] bool is_built() const { return gates_left == 0; }
};

/// Builds as far as the trial allows. A trial that sifts leaves its order for the next to start
/// from.
Candidate tried(const network::Network& network, const Order& order, const tuning::Trial& trial) {
  gates::Evaluation evaluation(network, gates::make_manager(order, trial.sifts));
  evaluation.run({.headroom = share::kRoomForResults.bytes(),
                  .nodes = trial.nodes,
                  .yield_to_tables = false,
                  .steps = trial.steps});
  return {evaluation.manager().order(), network.gates.size() - evaluation.gates_done(),
          evaluation.manager().live_nodes()};
}

/// The candidates, first the one that got furthest, or of those that finished the smallest.
class Field {
 public:
  explicit Field(const network::Network& network) : network_(network) {}

  [[nodiscard]] const Candidate& leader() const { return candidates_.front(); }

  void enter(const std::vector<Order>& orders) {
    for (const Order& order : orders) {
      if (std::ranges::count(candidates_, order, &Candidate::order) == 0)
        candidates_.push_back(tried(network_, order, tuning::kHeat));
    }
    rank();
  }

  /// Among the best few, and only until one finishes.
  void run_round(const tuning::Round& round) {
    candidates_.resize(std::min(candidates_.size(), round.candidates));
    for (Candidate& candidate : candidates_) {
      candidate = tried(network_, candidate.order, round.trial);
      if (candidate.is_built()) break;
    }
    rank();
  }

 private:
  void rank() {
    std::ranges::stable_sort(candidates_, {}, [](const Candidate& candidate) {
      return std::pair(candidate.gates_left, candidate.nodes);
    });
  }

  const network::Network& network_;
  std::vector<Candidate> candidates_;
};

/// Enters the orders of the network's graph, and runs the final, as far as either can still pay.
void look_further(Field& field, const network::Network& network) {
  const Hypergraph graph = network_graph(network);
  field.enter({variables_in(tree_order(graph), network)});
  if (field.leader().is_built() || tried(network, field.leader().order, tuning::kSolo).is_built())
    return;
  if (has_short_tables(network)) return;

  if (graph.vertices() <= tuning::kLargestRefinedNetwork) {
    const Order narrow = variables_in(multilevel_order(graph, 1), network);
    field.enter({narrow, reversed(narrow)});  // The graph does not tell which way up is better.
  }
  for (const tuning::Round& round : tuning::kRounds) {
    if (!field.leader().is_built()) field.run_round(round);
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
  Field field(network);
  field.enter(suggestions);
  field.enter({identity_order(network.variables)});
  // Under a tight cap the graph may not fit, and the leader so far will do.
  if (!field.leader().is_built()) (void)effort::attempt([&] { look_further(field, network); });
  return field.leader().order;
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
