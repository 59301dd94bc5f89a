#pragma once

#include <cstddef>
#include <cstdint>

namespace bddstream::search::tuning {

// The compiled problem. These and the estimates decide where slices are cut: with a change, raise
// kCutVersion in solve/solver.cpp.

/// A function that is so few and so short clauses is kept as those, which propagate.
inline constexpr std::size_t kMostClausesOfFunction = 4;
inline constexpr std::size_t kLongestClauseOfFunction = 256;

/// An "at most one" of n literals takes n masks for each word that it spans. Past this size it is
/// counted like any other quota.
inline constexpr std::size_t kLargestExclusion = 128;

/// A run of known variables is cut this often, so that what follows can be found in the cache and
/// is not walked again for each way into it.
inline constexpr std::uint32_t kLongestRun = 256;

// Estimates.

/// A descent ends at this size of tree, or after it has settled this many variables.
inline constexpr double kHugeTree = 1e60;
inline constexpr std::uint64_t kLongestDescent = 20'000;

/// Bounds the work of finding a slice's cut in a tree that is all on one side.
inline constexpr unsigned kMostForksToCut = 512;

/// Keeps the estimates for a cut to a few percent of the search.
inline constexpr double kStepsPerDescent = 2e4;

// The search.

/// About a millisecond.
inline constexpr std::uint64_t kStepsPerPoll = 8192;

/// A subtree of more steps earns its variable credit with the cache, and a smaller one costs it.
inline constexpr std::int64_t kWorthCaching = 128;
inline constexpr std::int64_t kCreditForHit = 8 * kWorthCaching;
inline constexpr std::int64_t kMostCredit = 256 * kWorthCaching;

/// A key takes about twice this, and half of the states can be forgotten at little cost.
inline constexpr std::size_t kCacheBytesPerDecision = 32;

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

/// How far listing may run ahead: to get round a slow region, and when it is the writer that lags.
inline constexpr std::size_t kRegionsAheadPerJob = 64;
inline constexpr std::ptrdiff_t kEnoughReady = 16;

/// Once there is enough to judge by, listing ends if solutions come more often than this, or if
/// regions take less than this share of their estimates.
inline constexpr std::uint64_t kFewPaths = 10'000;
inline constexpr std::uint64_t kLeastStepsPerPath = 8;
inline constexpr std::uint64_t kFewRegions = 64;
inline constexpr double kLeastShareOfEstimate = 0.01;

// Preprocessing. Work is counted in literals visited, and each bound is under a second.

inline constexpr std::int64_t kPropagationWork = 200'000'000;
inline constexpr std::int64_t kResolutionWork = 10'000'000;
inline constexpr std::int64_t kGaussianWork = 200'000'000;

/// On a long chain or a large "at most one", every try visits all clauses and none gains anything.
inline constexpr std::int64_t kFruitlessPropagation = 20'000'000;

/// Shortening a clause takes the square of its length.
inline constexpr std::size_t kLongestVivified = 32;

/// A longer clause ties more variables together than the hidden one did.
inline constexpr std::size_t kLongestResolvent = 12;

/// The truth table of so many variables is one word. Encoders cut longer sums into pieces.
inline constexpr std::size_t kLongestSpelledParity = 6;

// The SAT solver.

/// In the steps of a build in memory: a decision with its look-up, and the words that it writes.
inline constexpr std::uint64_t kStepsPerDecision = 3;
inline constexpr std::uint64_t kWritesPerStep = 6;

/// The steps without a solution before the first question, which has to load the solver too, and
/// the fewest between two questions.
inline constexpr std::uint64_t kFirstPatience = 2'000'000;
inline constexpr std::uint64_t kPatiencePerQuota = 32;
inline constexpr std::uint64_t kLeastPatience = 4096;

/// The search was stuck if it spent all but one part in this many of its wait in one subtree.
inline constexpr std::uint64_t kSlackOfStuck = 16;

/// The search looks at its patience after one decision for this many steps of it.
inline constexpr std::uint64_t kPatiencePerPoll = 64;

/// What a solver takes: for what it learns, for each clause, and for each variable of an encoding
/// with its clauses.
inline constexpr std::size_t kLeastOracleBytes = std::size_t{4} << 20;
inline constexpr std::size_t kOracleBytesPerQuota = 256;
inline constexpr std::size_t kOracleBytesPerVariable = 1024;

/// For a first solution, and then for the backbone: up to a second together. A file that
/// needs more is left to the methods, and the solver goes on as one of them.
inline constexpr std::uint64_t kFirstSolutionSteps = 2'000'000;
inline constexpr std::uint64_t kBackboneSteps = 12'000'000;

/// A question that finds a solution assigns every variable, this many in the time of a step.
inline constexpr std::uint64_t kVariablesPerStep = 2;

/// The most new variables for one constraint. A larger one would only slow every question.
inline constexpr std::size_t kLargestEncoding = 20'000;

}  // namespace bddstream::search::tuning
