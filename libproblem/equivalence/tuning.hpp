#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "libcompile/effort/fallback.hpp"

namespace bddstream::equivalence::tuning {

/// Conflicts for each proof in the first merging of nets. After synthesis nearly all need fewer.
inline constexpr std::uint64_t kFirstProof = 100;

/// The first share of the methods for what that merging leaves: a tenth of a second.
inline constexpr effort::Steps kFirstShare = 1'000'000;

/// What follows a difference unless the user asks for more: a second or two for deciding the other
/// outputs, and as much for counting.
inline constexpr effort::Steps kStepsAfterVerdict = 10'000'000;
inline constexpr effort::Steps kCountingSteps = 20'000'000;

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

}  // namespace bddstream::equivalence::tuning
