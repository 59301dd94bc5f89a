#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"
#include "libcompile/order/race.hpp"

namespace bddstream::order::tuning {

// FORCE and min-cut bisection. These define named orders, and so must not change.

inline constexpr int kForceRounds = 100;
inline constexpr int kForcePatience = 4;
inline constexpr int kBisectionPasses = 8;

// The multilevel order.

/// By what factor a width grows with each quarter of a bit. What crosses a cut is seldom
/// independent, and about half of the bits are real. A third or four fifths gave larger BDDs.
inline constexpr double kWidthGrowth = 1.09;

/// Refinement makes this many moves for each vertex. More gain less than a fresh try does.
inline constexpr std::uint64_t kMovesPerVertex = 4;

/// A small graph gets more moves, up to this many: the coarsest order matters most.
inline constexpr std::uint64_t kFewMoves = 400;

/// The longest runs that move: between contractions, and in the last pass.
inline constexpr std::uint32_t kShortRun = 16;
inline constexpr std::uint32_t kLongRun = 128;

/// How far a run may move in all, and past its farthest neighbour, where all its edges stretch.
inline constexpr int kFarthestMove = 512;
inline constexpr int kPastNeighbours = 16;

/// The vertices that one refinement may visit, which ends it early in a dense graph.
inline constexpr std::size_t kMoveWork = 5'000'000;
inline constexpr std::size_t kMoveWorkPerPin = 32;

/// Sorting the end of an edge among the others takes about as long as this many visits.
inline constexpr std::size_t kWorkPerEvent = 8;

/// No further try starts once the tries so far have covered this many pins (vertices of edges).
inline constexpr std::size_t kPinsForAllTries = 20'000;

/// A contraction that leaves a larger share of the vertices is not worth its refinement.
inline constexpr double kLeastContraction = 0.9;

/// A vertex looks at this many others of one edge when it chooses whom to join.
inline constexpr std::size_t kLongestRatedEdge = 64;

// The tree decomposition.

/// A wider bag is of no use to a BDD.
inline constexpr std::size_t kWidestBag = 48;

/// The links that elimination may visit: enough for any tree, and a moment for the rest.
inline constexpr std::int64_t kEliminationWork = 2'000'000;
inline constexpr std::int64_t kEliminationWorkPerLink = 64;

// Circuits.

/// Inputs times nets, above which dynamic weights take longer than they are worth.
inline constexpr detail::Threshold<std::uint64_t> kMostWeightWork{100'000'000, 64};

/// The multilevel order of a larger network takes more than a second.
inline constexpr detail::Threshold<std::uint32_t> kLargestRefinedNetwork{20'000, 8};

struct Trial {
  std::size_t nodes;
  Stage stage;  ///< It limits the steps too, since a bad order can be slow without being large.
  bool sifts = false;
};

/// Every order gets some milliseconds. If the leader then finishes within some more, nothing is to
/// be gained by a costly order or a final.
inline constexpr Trial kHeat{30'000, {.first = 600'000, .total = 600'000, .restarts = true}};
inline constexpr Trial kSolo{200'000, {.first = 4'000'000, .total = 4'000'000}};

/// The final sifts as the build will, since the order that gets furthest without may be one that
/// sifting cannot mend. Each of its two rounds takes some tenths of a second.
inline constexpr Trial kFinal{
    200'000, {.first = 1'000'000, .growth = 4, .total = 5'000'000, .finalists = 4}, true};

/// Only tests cut the trials shorter, so that small circuits reach the final.
inline constexpr detail::Threshold<std::uint64_t> kMostTrialSteps{UINT64_MAX, 16};

}  // namespace bddstream::order::tuning
