#pragma once

#include <cstddef>
#include <cstdint>

#include "libnetwork/simulation.hpp"

namespace bddstream::sat {

struct Merged {
  network::Network network;

  /// The proofs that ran out of conflicts. With none, no two gates are equal or opposite, and
  /// simulate_rounds() shows both values of every root that is not a constant.
  std::size_t unfinished = 0;
};

/// The network with the same variables, and the same functions at its roots and latches, in which
/// nets that were proved equal or opposite are one net. The field calls this SAT sweeping. Latches
/// count as free variables.
///
/// Each proof may take `conflicts` conflicts. The call adds to `counterexamples`, which spare a
/// later one the same mistakes on any network of these variables.
Merged merge_equal_nets(const network::Network& network, std::uint64_t conflicts,
                        network::Counterexamples& counterexamples);

}  // namespace bddstream::sat
