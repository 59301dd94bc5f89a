#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::fault_tree::tuning {

/// Each rewriting can make way for another, but little changes after the first few.
inline constexpr unsigned kSimplifyingRounds = 12;

/// The steps that each order gets in the first round, and at least so many for each gate. Most
/// modules are done by then, before any time goes to better orders. Finding those costs about as
/// much for each gate, and a gate with n arguments takes some n log n steps under the best of
/// orders.
inline constexpr detail::Threshold<std::uint64_t> kFirstShare{25'000, 4};
inline constexpr detail::Threshold<std::uint64_t> kFirstStepsPerGate{100, 0};

/// From one round to the next. An order that runs out of steps starts again.
inline constexpr double kGrowth = 3;

/// Up to here all orders get the same share: how far each has come says too little before.
inline constexpr detail::Threshold<std::uint64_t> kEqualShare{225'000, 4};

/// A module that no order builds in this many steps, a quarter of a minute, seldom gets done.
inline constexpr std::uint64_t kHardShare = 150'000'000;

/// The bounds get as many steps as the exact build once that has had this many, and before that a
/// share in proportion. So a tree that takes a second or two pays little for them.
inline constexpr detail::Threshold<double> kStepsForEqualBounds{1e7, 1};

/// The least probability of reaching a node that the first pass for bounds keeps, and the factor
/// from one pass to the next, which makes each take a few times as long.
inline constexpr double kFirstThreshold = 1e-3;
inline constexpr double kThresholdFactor = 0.1;

/// A function that cannot have more nodes than this is not worth pruning.
inline constexpr detail::Threshold<std::uint64_t> kSmallestPruned{100, 1};

/// What pruning takes for each node that it visits.
inline constexpr std::uint64_t kStepsPerPrunedNode = 4;

}  // namespace bddstream::fault_tree::tuning
