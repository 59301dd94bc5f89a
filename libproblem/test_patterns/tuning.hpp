#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"
#include "libcompile/effort/fallback.hpp"

namespace bddstream::test_patterns::tuning {

/// Random simulation ends with the first rounds of this many that detect fewer faults than SAT
/// would in their time. Four rounds have each kind of random pattern.
inline constexpr std::size_t kRoundsTogether = 4;
inline constexpr std::size_t kWorthwhileGain = 8;

/// Faults that go to SAT between two simulations. It divides a block.
inline constexpr std::size_t kFaultBatch = 32;

/// Conflicts for each fault in the first attempt, which few faults outlast.
inline constexpr detail::Threshold<std::uint64_t> kFirstTest{2000, 1};

/// Faulty cones are counted together until they have this many gates.
inline constexpr detail::Threshold<std::size_t> kFaultyGates{4096, 1};

/// A test set grows by one pattern at a time up to this many gates, and by more beyond, so that the
/// number of simulations does not grow with the circuit.
inline constexpr detail::Threshold<std::size_t> kGatesPerTarget{2000, 4};
inline constexpr std::size_t kMostTargets = 16;

/// Rounds of mutation that improve each pattern of a test set.
inline constexpr std::size_t kImprovements = 8;

}  // namespace bddstream::test_patterns::tuning
