#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::solve::tuning {

// The graph of a constraint problem.

/// Longer constraints are left out of the graph. The named orders depend on this value.
inline constexpr std::size_t kLongestScope = 256;

/// Half a bit, for information that matters only under some values of other variables. With a whole
/// bit, the many small clauses at the hubs of a feature model would outweigh its tree.
inline constexpr int kWeakStrength = 2;

/// Bounds the edges that one clause gives rise to.
inline constexpr unsigned kDeepestFactor = 4;

/// A longer clause is mostly a choice among siblings, none of which is special.
inline constexpr std::size_t kLongestHubClause = 6;

/// The search for cliques may look up this many literals, which takes some tenths of a second.
inline constexpr std::int64_t kCliqueWork = 10'000'000;

// Builds. Efforts are in effort::Steps, and for one method of weight 1.

/// The memory for a node, including its part of the tables and of the writer.
inline constexpr std::size_t kBytesPerNode = 96;
inline constexpr detail::Threshold<std::size_t> kMostNodes{8'000'000, 16};

/// A piece of a formula's constraint has operands of up to this many nodes. Its cube bounds the
/// result of an `ite`.
inline constexpr detail::Threshold<std::size_t> kLargestPiece{64, 4};

/// A larger cluster saves walks of the result, but makes each one longer.
inline constexpr detail::Threshold<std::size_t> kClusterNodes{100, 1};
inline constexpr std::size_t kClusterNodesAtOneLevel = 20'000;

// The size estimate.

/// This many probes estimate the fraction of dead ends, and the size of the tree within a small
/// factor.
inline constexpr unsigned kProbes = 64;
inline constexpr double kTightDeadEnds = 0.5;

/// Estimates are rough, so another order must be this much better than the file's.
inline constexpr double kClearGain = 4;

/// A search of the first size takes about half a second even if its cache never hits. An estimate
/// above the second size says nothing.
inline constexpr detail::Threshold<double> kQuickSearch{5e6, 0};
inline constexpr double kEndlessSearch = 1e20;

/// Where solutions are rare the estimate is close, and the builds may add a few percent to it.
inline constexpr double kEffortPerSearchStep = 1.0 / 64;

/// The narrower the order, the longer a build may run before the search starts to write. Widths are
/// in bits. The four efforts are as long as any sweep needs, about a minute, some seconds, and a
/// moment.
inline constexpr int kFeasibleWidth = 30;
inline constexpr int kDoubtfulWidth = 40;
inline constexpr detail::Threshold<std::uint64_t> kEffortIfFeasible{std::uint64_t{1} << 36, 64};
inline constexpr std::uint64_t kEffortIfDoubtful = std::uint64_t{1} << 29;
inline constexpr std::uint64_t kEffortIfUnlikely = std::uint64_t{1} << 25;
inline constexpr detail::Threshold<std::uint64_t> kEffortIfHopeless{std::uint64_t{1} << 21, 4};

/// Builds are not tried past these widths. The second is higher because the width overstates the
/// size more where solutions are many.
inline constexpr int kWidestTight = 36;
inline constexpr int kWidestLoose = 64;

/// For a formula that had to be cut into pieces, whose width says little.
inline constexpr std::uint64_t kEffortIfCut = std::uint64_t{1} << 28;

/// Under --limit, for each byte that may be written.
inline constexpr std::uint64_t kEffortPerByte = 64;

// Races.

/// Methods go on from where they were, so shares can grow slowly and the last wastes little.
inline constexpr detail::Threshold<std::uint64_t> kFirstRound{16'384, 2};
inline constexpr double kRoundGrowth = 1.3;

/// A method that has to start afresh waits until it has this many times its last effort.
inline constexpr std::uint64_t kRestartGrowth = 8;

/// The effort of the first build in a given order, for each literal and node. The cheap orders get
/// the second for each pin (a vertex of an edge), which is less than it takes to find a better
/// order.
inline constexpr detail::Threshold<std::uint64_t> kEasyEffortPerItem{8, 0};
inline constexpr detail::Threshold<std::uint64_t> kEasyEffortPerPin{400, 0};

/// A problem with this many literals is first tried as it is, with this effort for each variable
/// beside one step for each literal. For a smaller one, a better order costs only a moment.
inline constexpr detail::Threshold<std::size_t> kLargeProblem{50'000, 4};
inline constexpr std::uint64_t kEasyEffortPerLevel = 70;

/// After some seconds, the best order so far goes on alone, and may leave memory.
inline constexpr detail::Threshold<std::uint64_t> kEffortForOrders{std::uint64_t{1} << 23, 16};

/// The best order also leaves the race once its levels are this wide on average, because a sweep is
/// then several times quicker.
inline constexpr detail::Threshold<std::size_t> kWideLevel{4096, 1};
inline constexpr detail::Threshold<std::size_t> kLeastRacedNodes{1 << 17, 4};

/// A sweep's requests count as steps, but so many of them take as long as one.
inline constexpr double kRequestsPerStep = 4;

/// Any order does for a smaller part.
inline constexpr detail::Threshold<std::uint32_t> kSmallestRacedPart{8, 2};

/// The best of three multilevel orders gives a BDD about a third smaller than a single try.
inline constexpr unsigned kTries = 3;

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
inline constexpr Weights kHubOrder{0.125, 2};
inline constexpr Weights kMinCutOrder{0.125, 0.125};

/// Bisection wins only on small, dense graphs, and takes long on large ones.
inline constexpr std::size_t kMostBisectedPins = 2000;

/// Widths are rough, so the file's order runs as an equal up to this many times the narrow one's.
inline constexpr double kNearlyAsNarrow = 1.2;

/// In the final: the weights of the two favourites, and a factor for the others' weights. Orders of
/// about equal worth would otherwise all be built to the end.
inline constexpr Weights kFinal{1, 4};
inline constexpr double kAlsoRanFactor = 0.25;

/// In the regular order of a generated file, the search's keys are short and its steps cheap.
inline constexpr Weights kRegularFinal{3, 1.5};

/// A variable in this many short clauses is a hub. Each degree is the better one for some feature
/// models. Where hubs are rarer than the density below, their order is much like the narrow one,
/// and is not made.
inline constexpr std::array<std::size_t, 2> kHubDegrees{4, 8};
inline constexpr double kLeastHubDensity = 0.2;

/// The method or the orders that the size estimate speaks against.
inline constexpr double kOutsiderWeight = 0.125;

/// The search's weight while no solution is known. It asks the SAT solver, which may prove that
/// there is none.
inline constexpr double kUndecidedWeight = 4;

/// The search reads a larger graph slowly, since it takes a step at each level for each node that
/// is waiting there.
inline constexpr detail::Threshold<std::size_t> kLargestSearchedGraph{20'000, 2};

/// Sifting takes variables times nodes.
inline constexpr std::size_t kMostSiftedVariables = 4000;
inline constexpr std::size_t kMostSiftedNodes = 20'000;
inline constexpr std::uint64_t kSiftSteps = 2'000'000;

}  // namespace bddstream::solve::tuning
