#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libproblem/network/netlist.hpp"
#include "libproblem/order/circuit_order.hpp"

namespace bddstream::solve {

/// The functions of `nets`, in a manager whose variable v is input v. Throws as the manager does.
std::vector<sbdd::Bdd> build_nets(const sbdd::Manager& manager, const network::Netlist& netlist,
                                  std::span<const network::NetId> nets);

/// Where a net is true.
struct ModelCount {
  mpz_class count;            ///< Over all inputs of the netlist.
  std::vector<bool> example;  ///< A value for each input, if the count is not zero.
};

struct CountOptions {
  order::Order order;
  bool sift = false;
  std::size_t node_limit = sbdd::kNoNodeLimit;

  /// Gives an empty order the automatic one. Its trial takes time, and so should come after
  /// whatever can be learnt with no order.
  void settle_order(const network::Netlist& netlist) {
    if (order.empty()) order = order::choose_order(netlist, "auto");
  }
};

/// Counts the models of each of `nets` within the memory budget, and reports it with the net's
/// place in `nets`, first to last, until `report` returns false. It works on one shared BDD while
/// that fits, and then on slices of the input space, as truth tables or as BDDs. It needs no disk.
void count_models(const network::Netlist& netlist, std::span<const network::NetId> nets,
                  const CountOptions& options,
                  const std::function<bool(std::size_t, const ModelCount&)>& report);

}  // namespace bddstream::solve
