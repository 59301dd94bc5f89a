#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libproblem/build/order.hpp"
#include "libproblem/circuit/netlist.hpp"

namespace bddstream::build {

/// The functions of `nets`, in a manager whose variable v is input v. Throws as the manager does.
std::vector<sbdd::Bdd> build_nets(const sbdd::Manager& manager, const circuit::Netlist& netlist,
                                  std::span<const circuit::NetId> nets);

/// Where a net is true.
struct Census {
  mpz_class count;            ///< Over all inputs of the netlist.
  std::vector<bool> example;  ///< A value for each input, if the count is not zero.
};

struct CensusOptions {
  Order order;
  bool sift = false;
  std::size_t node_limit = sbdd::kNoNodeLimit;

  /// Gives an empty order the automatic one. Its trial takes time, and so should come after
  /// whatever can be learnt with no order.
  void settle_order(const circuit::Netlist& netlist) {
    if (order.empty()) order = choose_order(netlist, "auto");
  }
};

/// Takes the census of each of `nets` within the memory budget, and reports it with the net's place
/// in `nets`, first to last, until `report` returns false. It works on one shared BDD while that
/// fits, and then on slices of the input space, as truth tables or as BDDs. It needs no disk.
void take_census(const circuit::Netlist& netlist, std::span<const circuit::NetId> nets,
                 const CensusOptions& options,
                 const std::function<bool(std::size_t, const Census&)>& report);

}  // namespace bddstream::build
