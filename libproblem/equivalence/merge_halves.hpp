#pragma once

#include <cstdint>

#include "libcompile/sat/merge.hpp"

namespace bddstream::equivalence {

/// Does what merge_equal_nets() does, for a network without latches. If its first and its last
/// roots share few gates, the two halves are merged separately, in parallel if `jobs` allows. The
/// result does not depend on `jobs`.
sat::Merged merge_halves(const network::Network& network, std::uint64_t conflicts,
                         network::Counterexamples& counterexamples, unsigned jobs);

}  // namespace bddstream::equivalence
