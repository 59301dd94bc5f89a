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
/// nets that were proved equal or opposite are one net. This is SAT sweeping (Kuehlmann, "Dynamic
/// transition relation simplification for bounded property checking", 2004). Latches count as free
/// variables.
///
/// Each proof may take `conflicts` conflicts. The call adds to `counterexamples`, which a later
/// call on any network of the same variables simulates, to start with fewer false candidates.
Merged merge_equal_nets(const network::Network& network, std::uint64_t conflicts,
                        network::Counterexamples& counterexamples);

}  // namespace bddstream::sat
