#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "libproblem/common/fallback.hpp"

namespace bddstream::check::tuning {

/// A conflict on the cones of a real design takes about 20 microseconds.
inline constexpr common::Steps kStepsPerConflict = 200;

// Equivalence.

/// Conflicts for each proof in the first merging of nets. After synthesis nearly all need fewer.
inline constexpr std::uint64_t kFirstProof = 100;

/// The first share of the methods for what that merging leaves: a tenth of a second.
inline constexpr common::Steps kFirstShare = 1'000'000;

/// What follows a difference unless the user asks for more: a second or two for deciding the other
/// outputs, and as much for counting.
inline constexpr common::Steps kStepsAfterVerdict = 10'000'000;
inline constexpr common::Steps kCountingSteps = 20'000'000;

/// With so few inputs truth tables are sure to end within minutes, so counting gets this many times
/// the share of SAT.
inline constexpr std::size_t kFewInputs = 32;
inline constexpr double kWeightOfTables = 8;

/// With more inputs, SAT is the likelier to end, and gets this many times the share of counting.
inline constexpr double kWeightOfMerging = 4;

/// Above this many gates the work after the first simulation is long enough to notice.
inline constexpr std::size_t kLargeMiter = 5000;

/// Outputs are merged in two halves if neither has more than this much of the gates, and there are
/// enough gates to pay for a thread.
inline constexpr std::size_t kPercentInHalf = 75;
inline constexpr std::size_t kGatesToHalve = 2000;

// Test generation.

/// Random simulation ends with the first rounds of this many that detect fewer faults than SAT
/// would in their time. Four rounds have each kind of random pattern.
inline constexpr std::size_t kRoundsTogether = 4;
inline constexpr std::size_t kWorthwhileGain = 8;

/// Faults that go to SAT between two simulations. It divides a block.
inline constexpr std::size_t kFaultBatch = 32;

/// Conflicts for each fault in the first attempt, which few faults outlast.
inline constexpr std::uint64_t kFirstTest = 2000;

/// Faulty cones are counted together until they have this many gates.
inline constexpr std::size_t kFaultyGates = 4096;

/// A test set grows by one pattern at a time up to this many gates, and by more beyond, so that the
/// number of simulations does not grow with the circuit.
inline constexpr std::size_t kGatesPerTarget = 2000;
inline constexpr std::size_t kMostTargets = 16;

/// Rounds of mutation that improve each pattern of a test set.
inline constexpr std::size_t kImprovements = 8;

}  // namespace bddstream::check::tuning
