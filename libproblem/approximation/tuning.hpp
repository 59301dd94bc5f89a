#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::approximation::tuning {

/// What a block of 4,096 patterns takes for each gate, and for each pair of bits of the error.
inline constexpr double kStepsPerGateAndBlock = 0.03;
inline constexpr double kStepsPerPairAndBlock = 0.06;

/// A thread takes this many blocks at a time, which repays setting up its table. Progress is kept,
/// for a run that is stopped, after each has taken a few such runs.
inline constexpr detail::Threshold<std::uint64_t> kBlocksPerRun{2048, 1};
inline constexpr std::uint64_t kRunsPerThread = 8;

/// A simulation that takes no more steps than this is done before anything else could be.
inline constexpr detail::Threshold<std::uint64_t> kShortSimulation{500'000, 1};

/// For each proof that two nets are equal. The nets that two circuits share need few.
inline constexpr std::uint64_t kMergeConflicts = 20;

/// Simulation ends in a known time, and diagrams mostly end at once or never. So they go first,
/// with this many times fewer steps than the simulation would take.
inline constexpr std::uint64_t kSimulationToDiagrams = 128;

}  // namespace bddstream::approximation::tuning
