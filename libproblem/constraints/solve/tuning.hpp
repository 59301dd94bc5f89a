#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bddstream::solve::tuning {

// The graph of a constraint problem.

/// Part of the named orders, and so it must not change.
inline constexpr std::size_t kLongestScope = 256;

/// Half a bit, for what matters only under some values of other variables. With a whole bit, the
/// many small clauses at the hubs of a feature model outweigh its tree.
inline constexpr int kWeakStrength = 2;

/// Bounds the edges that one clause gives rise to.
inline constexpr unsigned kDeepestFactor = 4;

/// A longer clause is mostly a choice among siblings, none of which is special.
inline constexpr std::size_t kLongestHubClause = 6;

/// Literals looked up in the search for cliques: some tenths of a second.
inline constexpr std::int64_t kCliqueWork = 10'000'000;

// Builds. Efforts are in effort::Steps, and for one method of weight 1.

/// With a share for its tables and for the writer.
inline constexpr std::size_t kBytesPerNode = 96;
inline constexpr std::size_t kMostNodes = 8'000'000;

/// A larger cluster saves walks of the result, but makes each one longer.
inline constexpr std::size_t kClusterNodes = 100;
inline constexpr std::size_t kClusterNodesAtOneLevel = 20'000;

// The outlook.

/// Enough to tell a share of dead ends, and the size of the tree within a small factor.
inline constexpr unsigned kDescents = 64;
inline constexpr double kTightDeadEnds = 0.5;

/// Estimates are rough, so another order must be this much better than the file's.
inline constexpr double kClearGain = 4;

/// Estimated steps that take about half a second even if the cache never hits, and so many that an
/// estimate says nothing.
inline constexpr double kQuickSearch = 5e6;
inline constexpr double kEndlessSearch = 1e20;

/// Where solutions are rare the estimate is close, and the builds may add a few percent to it.
inline constexpr double kEffortPerSearchStep = 1.0 / 64;

/// Widths in bits, and what a method may take before the search starts to write: as long as a
/// sweep needs, about a minute, some seconds, and a moment.
inline constexpr int kFeasibleWidth = 30;
inline constexpr int kDoubtfulWidth = 40;
inline constexpr std::uint64_t kEffortIfFeasible = std::uint64_t{1} << 36;
inline constexpr std::uint64_t kEffortIfDoubtful = std::uint64_t{1} << 29;
inline constexpr std::uint64_t kEffortIfUnlikely = std::uint64_t{1} << 25;
inline constexpr std::uint64_t kEffortIfHopeless = std::uint64_t{1} << 21;

/// Past these widths the builds get nothing. Where solutions are many, the width overstates more.
inline constexpr int kWidestTight = 36;
inline constexpr int kWidestLoose = 64;

/// For a formula that had to be cut into pieces, whose width says little.
inline constexpr std::uint64_t kEffortIfCut = std::uint64_t{1} << 28;

/// Under --limit, for each byte that may be written.
inline constexpr std::uint64_t kEffortPerByte = 64;

// Races.

/// Methods go on from where they were, so shares can grow slowly and the last wastes little.
inline constexpr std::uint64_t kFirstShare = 16'384;
inline constexpr double kShareGrowth = 1.3;

/// One that starts afresh waits for this many times its last effort.
inline constexpr std::uint64_t kRestartGrowth = 8;

/// The first try in a given order, for each literal and node; and in the cheap orders, for each
/// vertex of an edge, which is less than it takes to find a better order.
inline constexpr std::uint64_t kEasyEffortPerItem = 8;
inline constexpr std::uint64_t kEasyEffortPerPin = 400;

/// What a multilevel order or a bisection costs.
inline constexpr std::uint64_t kOrderStepsPerPin = 500;

/// After some seconds, the best order so far goes on alone, and may leave memory.
inline constexpr std::uint64_t kEffortForOrders = std::uint64_t{1} << 23;

/// It does so sooner if its levels are this wide on average, where a sweep is several times
/// quicker.
inline constexpr std::size_t kWideLevel = 4096;
inline constexpr std::size_t kLeastRacedNodes = 1 << 17;

/// A sweep's requests count as steps, but so many of them take as long as one.
inline constexpr double kRequestsPerStep = 4;

/// Any order does for a smaller part.
inline constexpr std::uint32_t kSmallestRacedPart = 8;

/// The best of three is about a third smaller than one try.
inline constexpr unsigned kFirstTries = 3;

struct Weights {
  double search = 0;
  double build = 0;

  [[nodiscard]] constexpr Weights times(double factor) const {
    return {search * factor, build * factor};
  }
};

/// For the file's order, the tree's and FORCE.
inline constexpr double kCheapWeight = 0.2;

/// The search does best on a narrow order of binary clauses, and a build with the hubs on top. The
/// graph does not tell which way up the narrow order suits a build.
inline constexpr Weights kNarrowOrder{2, 0.5};
inline constexpr Weights kReversedOrder{0.25, 0.5};
inline constexpr Weights kSpareOrder{0.125, 0.125};
inline constexpr Weights kHubOrder{0.125, 2};
inline constexpr Weights kSpareHubOrder{0, 0.5};

/// Widths are rough, so the file's order runs as an equal up to this many times the narrow one's.
inline constexpr double kNearlyAsNarrow = 1.2;

/// In the final: the weights of the two favourites, and what the others' are divided by. Orders of
/// about equal worth would otherwise all be built to the end.
inline constexpr Weights kFinal{1, 4};
inline constexpr std::uint64_t kAlsoRanDivisor = 4;

/// In the regular order of a generated file, the search's keys are short and its steps cheap.
inline constexpr Weights kRegularFinal{3, 1.5};

/// Each of these is by far the better for some feature models.
inline constexpr std::array<std::size_t, 2> kHubDegrees{4, 8};

/// Where hubs are rarer, their orders are much like the narrow one, and get less.
inline constexpr double kFullHubShare = 0.2;

/// The method or the orders that the outlook speaks against.
inline constexpr double kOutsiderWeight = 0.125;

/// While no solution is known, the SAT solver has as much as all the others.
inline constexpr double kRefuterWeight = 4;

/// The cache of a trial search.
inline constexpr std::size_t kMostTrialBytes = std::size_t{384} << 20;

/// The search takes a step at each level for each node that is waiting there.
inline constexpr std::size_t kLargestSearchedGraph = 20'000;

/// Sifting takes variables times nodes.
inline constexpr std::size_t kMostSiftedVariables = 4000;
inline constexpr std::size_t kMostSiftedNodes = 20'000;
inline constexpr std::uint64_t kSiftSteps = 2'000'000;

}  // namespace bddstream::solve::tuning
