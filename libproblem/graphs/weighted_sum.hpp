#pragma once

#include <span>

#include "bddstream/count.hpp"
#include "libproblem/graphs/edge_weight.hpp"
#include "libproblem/graphs/state_space.hpp"
#include "libsweep/storage/store.hpp"

namespace bddstream::graphs {

/// The weight of all sets that a space accepts, with one of `weights` for each level. It builds
/// nothing, and keeps one level of states at a time.
///
/// If it is stopped, the lower bound is the weight of the sets accepted by the last whole level,
/// and the upper adds those that were open there.
template <class Number>
Bounds<Number> weighted_sum(sweep::Store& store, const StateSpace& space,
                            std::span<const EdgeWeight<Number>> weights);

}  // namespace bddstream::graphs
