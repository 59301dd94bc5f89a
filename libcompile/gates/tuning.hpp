#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::gates::tuning {

/// A graph of up to this many nodes is cheap, for work that is done only once.
inline constexpr detail::Threshold<std::size_t> kSmallGraph{100'000, 4};

/// The most passes of the last sifting of a small graph.
inline constexpr unsigned kFinalSiftPasses = 4;

/// Sifting a graph beyond this size takes longer than it is likely to save.
inline constexpr detail::Threshold<std::size_t> kLargestSiftedGraph{2'000'000, 8};

/// A gate that takes more steps than this has outgrown the processor's caches, and a sweep does it
/// quicker. But the sweep starts afresh. So the limit rises with the memory, in which a build is
/// likelier to end, from the first value to the second.
inline constexpr std::size_t kLongGate = 250'000;
inline constexpr detail::Threshold<std::size_t> kLongestGate{1'000'000, 2};
inline constexpr std::size_t kBytesForAStep = 512;

/// Operands are joined ahead of a sweep if the product of their sizes is within this share of its
/// largest operand, and the join is within this factor of their sum. Cubes and local constraints
/// pass; joining the lines of a board regardless took four times the steps.
inline constexpr double kJoinWork = 0.1;
inline constexpr double kJoinGrowth = 1.25;

/// Gates are fused while no more of the operands are swept. A third saves as often as it costs, and
/// can make the product cubic.
inline constexpr std::size_t kSweptOperands = 2;

/// BDDs get this share of the time that truth tables would take. It is all that a multiplier loses,
/// and where BDDs win they mostly win by far more.
inline constexpr double kShareBeforeTables = 1.0 / 16;

/// BDDs get this share where they have to build other roots anyway, since many gates are then
/// already done.
inline constexpr double kShareAfterWideRoots = 1.0 / 2;

/// Whatever the share, a root may take as long as its own table would, up to this many steps.
inline constexpr detail::Threshold<double> kCheapRoot{200'000, 1};

/// The fixed cost of a truth table: as a job of its own, and within a job that is already running.
inline constexpr double kStepsToStartJob = 200'000;
inline constexpr double kStepsToStartTable = 2'000;

/// Counting that is allowed no more steps than this, a tenth of a second, skips the trial of
/// orders.
inline constexpr detail::Threshold<std::uint64_t> kBriefCount{1'000'000, 0};

}  // namespace bddstream::gates::tuning
