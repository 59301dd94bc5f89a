#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <functional>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::counting {

/// How many assignments to all variables make a root true. The bounds are equal once it is counted.
struct ModelCount {
  mpz_class at_least;
  mpz_class at_most;
  std::vector<bool> example;  ///< A value for each variable, from 0, if `at_least` is not zero.
};

struct CountOptions {
  order::Order order;
  bool sift = false;
  std::size_t node_limit = sbdd::kNoNodeLimit;  ///< For the graph in memory.
  effort::Steps steps = effort::kNoStepLimit;
};

/// Takes a root and its count, and says whether to go on.
using CountReport = std::function<bool(std::size_t root, const ModelCount&)>;

/// Counts the models of each root within the memory budget: on one shared BDD while that is quick,
/// and then level by level or by truth tables. Each root is reported at most once, in any order.
/// When the steps run out or the work is Stopped, a table that is half done reports its bounds.
effort::Outcome<> count_models(const network::Network& network, const CountOptions& options,
                               const CountReport& report);

}  // namespace bddstream::counting
