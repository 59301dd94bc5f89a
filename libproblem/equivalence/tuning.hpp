#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"
#include "libcompile/effort/fallback.hpp"

namespace bddstream::equivalence::tuning {

/// The conflict limit of each proof in the first SAT sweep. After synthesis nearly all need fewer.
inline constexpr detail::Threshold<std::uint64_t> kFirstProof{100, 1};

/// The steps that each method first gets for the outputs that this sweep leaves open: about a tenth
/// of a second.
inline constexpr detail::Threshold<effort::Steps> kFirstShare{1'000'000, 64};

/// What follows a difference unless the user asks for more: a second or two for deciding the other
/// outputs, and as much for counting.
inline constexpr effort::Steps kStepsAfterVerdict = 10'000'000;
inline constexpr effort::Steps kCountingSteps = 20'000'000;

/// With so few inputs truth tables are sure to end within minutes, so counting gets this many times
/// the share of SAT.
inline constexpr detail::Threshold<std::size_t> kFewInputs{32, 2};
inline constexpr double kWeightOfTables = 8;

/// With more inputs, SAT is the likelier to end, and gets this many times the share of counting.
inline constexpr double kWeightOfMerging = 4;

/// Above this many gates the work after the first simulation is long enough to notice.
inline constexpr std::size_t kLargeMiter = 5000;

/// Outputs are merged in two halves if neither has more than this much of the gates, and there are
/// enough gates to pay for a thread.
inline constexpr std::size_t kPercentInHalf = 75;
inline constexpr detail::Threshold<std::size_t> kGatesToHalve{2000, 2};

/// Pairing latches by behaviour simulates at most this many nodes in all, about a second's worth,
/// but always some rounds. The run that tells which are inverted has at most kPhaseSteps steps.
inline constexpr std::size_t kPairingWork = 200'000'000;
inline constexpr std::size_t kFewestRounds = 32;
inline constexpr std::size_t kPhaseSteps = 256;

/// After so many rounds of simulation that split no class of latches, a proof looks for a pattern
/// that does. That happens at most kMostSplitsByProof times.
inline constexpr detail::Threshold<std::size_t> kQuietRounds{16, 0};
inline constexpr std::size_t kMostSplitsByProof = 256;

}  // namespace bddstream::equivalence::tuning
