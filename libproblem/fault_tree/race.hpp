#pragma once

#include <optional>

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/order/race.hpp"
#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::fault_tree {

/// Builds the BDD of a netlist's one output by a race between orders, one round at a time.
class Race {
 public:
  /// The netlist must outlive this, and no gate may read a net twice.
  Race(const network::Netlist& netlist, unsigned jobs);

  /// Each round is a few times as long as the last. Variable v of the result is input order()[v].
  std::optional<Function> run_round();

  /// Of the winner, or of the leader.
  [[nodiscard]] const order::Order& order() const { return orders_.leader().order; }
  [[nodiscard]] const network::Network& network() const { return network_; }

  /// What the leader had in the last round.
  [[nodiscard]] effort::Steps share() const { return orders_.steps(); }

 private:
  void enter_costly_orders();

  const network::Netlist& netlist_;
  network::Network network_;
  unsigned jobs_;
  unsigned rounds_ = 0;
  order::Race<> orders_;
};

}  // namespace bddstream::fault_tree
