#pragma once

// The constants that trade one cost for another in this library. None changes a verdict or a count.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"
#include "libcompile/effort/fallback.hpp"

namespace bddstream::reach::tuning {

using bddstream::detail::Threshold;

// Sharing effort.

/// Every method goes on from where it was, so short turns cost little.
inline constexpr effort::Schedule kSchedule{.first = 50'000, .growth = 2};

/// Finding equal nets settles most comparisons of two circuits, and helps every other method. Of
/// those, PDR decides most, and backward search least.
inline constexpr double kCorrespondenceWeight = 4;
inline constexpr double kBoundedWeight = 1;
inline constexpr double kPdrWeight = 2;
inline constexpr double kForwardWeight = 1;
inline constexpr double kBackwardWeight = 0.5;

/// The work of a SAT solver in steps: for a call, and for each variable that it is given.
inline constexpr effort::Steps kStepsPerCall = 50;
inline constexpr effort::Steps kStepsPerVariable = 15;

/// A node of an unrolled machine that equals a constant or another node needs no variable.
inline constexpr effort::Steps kStepsPerFoldedNode = 3;

/// A conflict also propagates through a part of the solver, and a solution through all of it.
inline constexpr effort::Steps kVariablesPerStepOfConflict = 16;

/// Nodes that are simulated in the time of a step.
inline constexpr effort::Steps kSimulatedPerStep = 12;

/// What a method takes of its share of the budget.
inline constexpr std::size_t kBytesPerSolverVariable = 500;
inline constexpr std::size_t kBytesPerNode = 48;
inline constexpr std::size_t kBytesPerHashEntry = 32;

/// Only the budget bounds an unrolling, except in tests.
inline constexpr Threshold<std::size_t> kMostUnrolledBytes{SIZE_MAX, 1 << 16};

/// The methods together touch more of the program's own code than the memory cap sets aside.
inline constexpr std::size_t kCodeBytes = std::size_t{512} << 10;

// The cheap methods, which go first. Their limits are for each node of the machine.

/// The search for a shallow bug. It is about what merging equal nets costs at its quickest.
inline constexpr Threshold<effort::Steps> kStepsOfFirstSearch{60, 1};

/// If the first step that can be bad is later than this, latches are merged before that search.
/// SAT is slow to see that two long pipelines are equal.
inline constexpr Threshold<std::uint64_t> kShallowSteps{16, 0};

/// Guessing the equal latches, and proving them. One pass of the proof takes 30 steps.
inline constexpr Threshold<std::uint64_t> kEvaluationsToGuessLatches{32, 1};
inline constexpr Threshold<effort::Steps> kStepsToMergeLatches{150, 40};

// Equal nets.

/// Enough for the local differences that synthesis leaves within one step.
inline constexpr std::uint64_t kMergeConflicts = 50;

/// A pair that takes more conflicts is given up, so that it does not hold up all the others.
inline constexpr Threshold<std::uint64_t> kPairConflicts{1000, 1};

/// Simulation ends after this many steps in a row that split no class: from reset, and from a
/// counterexample.
inline constexpr Threshold<unsigned> kQuietStepsFromReset{64, 0};
inline constexpr Threshold<unsigned> kQuietStepsFromExample{3, 0};

/// It also ends after this many times as many steps in all, as a long pipeline is never quiet.
inline constexpr unsigned kLongestSimulation = 16;

/// Induction looks back over 1, 2, 4, ... steps. Retiming seldom moves a latch further than this.
inline constexpr unsigned kDeepestInduction = 8;

/// A machine must lose one part in this many to be worth starting the other methods again.
inline constexpr std::size_t kWorthwhileGain = 16;

// Property-directed reachability.

/// A frame's solver is replaced after so many calls, which rids it of cones and of weak lemmas.
inline constexpr Threshold<std::size_t> kCallsPerSolver{2000, 2};

/// A lemma is taken as it is once so many of its literals in a row have proved necessary.
inline constexpr unsigned kFailedDrops = 5;

// Sets of states.

/// A gate whose function has more nodes gets a variable of its own, and a cluster grows no further.
/// Larger parts make fewer operations in a step, but put off quantification.
inline constexpr Threshold<std::uint64_t> kLargestPart{2500, 3};

/// Sifting a larger graph takes longer than it is likely to save.
inline constexpr Threshold<std::size_t> kLargestSiftedGraph{500'000, 16};

/// A frontier of so few nodes is left as it is. Simplifying another may take about as many steps
/// for each node as its image will.
inline constexpr Threshold<std::uint64_t> kSmallFrontier{32, 0};
inline constexpr effort::Steps kStepsToSimplifyNode = 16;

/// The states are counted, and saved, at the first finished step after this much work, and
/// one step more for each node.
inline constexpr Threshold<effort::Steps> kStepsPerRecord{500'000, 1};

/// What it may cost to put a set in the order of the file, beyond as much again as finding it took.
inline constexpr effort::Steps kStepsToReorder = 5'000'000;

}  // namespace bddstream::reach::tuning
