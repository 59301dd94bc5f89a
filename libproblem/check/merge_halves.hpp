#pragma once

#include <cstdint>

#include "libproblem/network/merge.hpp"

namespace bddstream::check {

/// As merge_equal_nets(), for a network without latches. If its first and its last roots share
/// little, they are merged apart, and with `jobs` at the same time. `jobs` changes no result.
network::Merged merge_halves(const network::Network& network, std::uint64_t conflicts,
                             network::Counterexamples& counterexamples, unsigned jobs);

}  // namespace bddstream::check
