#pragma once

#include <optional>
#include <vector>

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::fault_tree {

/// Builds the BDD of a netlist's one output under several orders in turn. Their costs differ a
/// thousandfold, and none is best for all trees. Unlike a Portfolio, it gives most of the effort to
/// the order that has come furthest, and lets its caller work between rounds.
class Race {
 public:
  /// The netlist must outlive this, and no gate may read a net twice.
  Race(const network::Netlist& netlist, unsigned jobs);

  /// Each round is a few times as long as the last. Variable v of the result is input order()[v].
  std::optional<Function> run_round();

  /// Of the winner, or of the leader.
  [[nodiscard]] const order::Order& order() const { return runners_.front().order; }
  [[nodiscard]] const network::Network& network() const { return network_; }

  /// What the leader had in the last round.
  [[nodiscard]] effort::Steps share() const { return share_; }

 private:
  struct Runner {
    order::Order order;
    effort::Steps share = 0;  // Of its last run.
    std::size_t gates_done = 0;
  };

  [[nodiscard]] std::vector<order::Order> new_orders() const;
  effort::Outcome<Function> run(Runner& runner) const;

  const network::Netlist& netlist_;
  network::Network network_;
  unsigned jobs_;
  unsigned round_ = 0;
  effort::Steps share_ = 0;
  std::vector<Runner> runners_;  // The leader first.
};

}  // namespace bddstream::fault_tree
