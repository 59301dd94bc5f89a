#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::covering::tuning {

/// The nodes that a greedy row may visit to find tuples that fit together.
inline constexpr detail::Threshold<std::uint64_t> kMostNodesToSow{1'000'000, 1};

/// The steps of local search in one unit of effort. A step is about one word read from the cache.
inline constexpr std::uint64_t kStepsPerEffort = 400'000'000;

/// What other work counts as, in steps.
inline constexpr std::uint64_t kStepsPerTuple = 2;
inline constexpr std::uint64_t kStepsPerWeight = 20;
inline constexpr std::uint64_t kStepsPerNode = 10;

/// The moves that one unit of effort spends on one size, for each value in the sample. It ends the
/// search on a small model long before the steps are used up.
inline constexpr std::uint64_t kMovesPerValue = 10;

/// The rows that are weighed for a move, of those that lose least by it, and the most of these that
/// are repaired. A repair costs as much as weighing a hundred rows.
inline constexpr std::size_t kCandidates = 24;
inline constexpr std::size_t kMostRepairs = 12;

}  // namespace bddstream::covering::tuning
