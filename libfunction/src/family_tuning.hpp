#pragma once

#include "tuning.hpp"

// What families need beyond the numbers that they share with functions.
namespace bddstream::detail::function_tuning {

/// The table of families is cleared of garbage once it has this many nodes, or is full.
inline constexpr Threshold<std::uint64_t> kFamilyGarbage{1 << 22, 16};

/// A larger cache of operations on families costs more in fresh pages than it saves.
inline constexpr std::size_t kLargestFamilyCache = std::size_t{64} << 20;

/// Families of more nodes than this, or than the table holds, move in only where no sweep will do.
inline constexpr Threshold<std::uint64_t> kMostFamilyNodesMovedIn{1 << 26, 2};

/// A recursion of more steps than this, for each node that the table holds, has outgrown the cache.
/// It would repeat most of its work, so a series of sweeps takes over.
inline constexpr std::uint64_t kFamilyStepsForANode = 2;

/// A join or a quotient takes two sweeps for each node of the small operand, up to this many nodes.
inline constexpr Threshold<std::uint64_t> kFewFamilyNodes{256, 4};

/// A sweep filters by whole costs if their magnitudes add up to no more than this for each item.
inline constexpr double kSweptCostOfAnItem = 16;

/// A recursion through so many items fits any thread's stack.
inline constexpr Threshold<std::size_t> kShallowItems{256, 6};

}  // namespace bddstream::detail::function_tuning
