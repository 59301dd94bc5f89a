#pragma once

#include <cstdint>

#include "libcompile/sat/merge.hpp"

namespace bddstream::equivalence {

/// As merge_equal_nets(), for a network without latches. If its first and its last roots share
/// little, they are merged apart, and with `jobs` at the same time. `jobs` changes no result.
sat::Merged merge_halves(const network::Network& network, std::uint64_t conflicts,
                         network::Counterexamples& counterexamples, unsigned jobs);

}  // namespace bddstream::equivalence
