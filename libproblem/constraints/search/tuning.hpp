#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::solve::tuning {

// The compiled problem. These and the estimates decide where slices are cut: with a change, raise
// kCutVersion in solve/solver.cpp.

/// An "at most one" of n literals takes n masks for each word that it spans. Past this size it is
/// counted like any other cardinality constraint.
inline constexpr detail::Threshold<std::size_t> kLargestExclusion{128, 2};

/// The search stops at least once in this many known variables, so that what follows can be found
/// in the cache and is not walked again for each path into it.
inline constexpr std::uint32_t kLongestRun = 256;

// Estimates.

/// A probe ends at this size of tree, or after it has settled this many variables.
inline constexpr double kHugeTree = 1e60;
inline constexpr std::uint64_t kLongestProbe = 20'000;

/// Bounds the work of finding a slice's cut in a tree that is all on one side.
inline constexpr unsigned kMostForksToCut = 512;

/// Keeps the estimates for a cut to a few percent of the search.
inline constexpr double kStepsPerProbe = 2e4;

// The search.

/// About a millisecond.
inline constexpr detail::Threshold<std::uint64_t> kStepsPerPoll{8192, 1};

/// A subtree of more steps earns its variable credit with the cache, and a smaller one costs it.
inline constexpr std::int64_t kWorthCaching = 128;
inline constexpr std::int64_t kCreditForHit = 8 * kWorthCaching;
inline constexpr std::int64_t kMostCredit = 256 * kWorthCaching;

/// A key takes about twice this, and half of the states can be forgotten at little cost.
inline constexpr std::size_t kCacheBytesPerDecision = 32;

/// The cache of a trial search.
inline constexpr detail::Threshold<std::size_t> kMostTrialBytes{std::size_t{384} << 20, 256};

/// For all caches together.
inline constexpr std::size_t kSpareWithoutCap = std::size_t{512} << 20;

/// A larger cache of segments is no quicker than the writer's own table.
inline constexpr std::size_t kMostSegmentBytes = std::size_t{16} << 20;

// Threads.

/// A job's stack and heap count too.
inline constexpr std::size_t kLeastPerJob = std::size_t{1} << 20;

/// Regions grow slowly from the first, so that each is a small part of the work done so far, until
/// there would be this many in all.
inline constexpr double kRegionGrowth = 1 + 1.0 / 32;
inline constexpr double kMostRegions = 100'000;
inline constexpr unsigned kMostForksToRegion = 256;

/// Threads may list this many regions ahead to get past a slow one, but only the second number when
/// it is the writer that lags.
inline constexpr std::size_t kRegionsAheadPerJob = 64;
inline constexpr std::ptrdiff_t kEnoughReady = 16;

/// Once there is enough to judge by, listing ends if solutions come more often than this, or if
/// regions take less than this share of their estimates.
inline constexpr detail::Threshold<std::uint64_t> kFewPaths{10'000, 1};
inline constexpr std::uint64_t kLeastStepsPerPath = 8;
inline constexpr std::uint64_t kFewRegions = 64;
inline constexpr double kLeastShareOfEstimate = 0.01;

// Questions to the SAT solver.

/// In the steps of a build in memory: a decision with its look-up, and the words that it writes.
inline constexpr std::uint64_t kStepsPerDecision = 3;
inline constexpr std::uint64_t kWritesPerStep = 6;

/// The steps without a solution before the first question, which has to load the solver too, and
/// the fewest between two questions.
inline constexpr detail::Threshold<std::uint64_t> kFirstPatience{2'000'000, 1};
inline constexpr detail::Threshold<std::uint64_t> kPatiencePerClause{32, 0};
inline constexpr detail::Threshold<std::uint64_t> kLeastPatience{4096, 1};

/// The search was stuck if it spent all but one part in this many of its wait in one subtree.
inline constexpr std::uint64_t kSlackOfStuck = 16;

/// The search checks whether to ask the solver at least this many times in each wait.
inline constexpr std::uint64_t kPatiencePerPoll = 64;

}  // namespace bddstream::solve::tuning
