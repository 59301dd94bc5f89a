#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

namespace bddstream::network::tuning {

// Lowering.

/// The cuts that a gate keeps. The shapes that are worth finding are among its smallest.
inline constexpr std::size_t kMostCuts = 10;

// Building the functions of gates.

/// A graph of up to this many nodes is cheap, for work that is done only once.
inline constexpr std::size_t kSmallGraph = 100'000;

/// The most passes of the last sifting of a small graph.
inline constexpr unsigned kFinalSiftPasses = 4;

/// Sifting a graph beyond this size takes longer than it is likely to save.
inline constexpr std::size_t kLargestSiftedGraph = 2'000'000;

/// A gate that takes more steps has outgrown the processor's caches, and a sweep does it quicker.
/// But the sweep starts afresh, so with more memory, in which a build is likelier to end, a gate
/// gets more steps.
inline constexpr std::size_t kLongGate = 250'000;
inline constexpr std::size_t kLongestGate = 1'000'000;
inline constexpr std::size_t kBytesForAStep = 512;

/// Operands are joined ahead of a sweep if the product of their sizes is within this share of its
/// largest operand, and the join is within this factor of their sum. Cubes and local constraints
/// pass; joining the lines of a board regardless took four times the steps.
inline constexpr double kJoinWork = 0.1;
inline constexpr double kJoinGrowth = 1.25;

/// Gates are fused while no more of the operands are swept. A third saves as often as it costs, and
/// can make the product cubic.
inline constexpr std::size_t kSweptOperands = 2;

/// Where truth tables take no more steps than this, a trial of orders costs more than it can save.
inline constexpr double kShortTables = 2e7;

/// What a word of a truth table takes to write, and to compute for each gate: 30 and 0.1 ns, where
/// a step on a large BDD takes 120.
inline constexpr double kStepsPerWord = 30.0 / 120;
inline constexpr double kStepsPerGateAndWord = 0.1 / 120;

/// BDDs get this share of the time that truth tables would take. It is all that a multiplier loses,
/// and where BDDs win they mostly win by far more.
inline constexpr double kShareBeforeTables = 1.0 / 16;

/// Their share where they have to build other roots anyway, whose gates the rest then finds done.
inline constexpr double kShareAfterWideRoots = 1.0 / 2;

/// Whatever the share, a root may take as long as its own table would, up to this many steps.
inline constexpr double kCheapRoot = 200'000;

/// What any table costs beside its words: as a job of its own, and in a job that is running.
inline constexpr double kStepsToStartJob = kCheapRoot;
inline constexpr double kStepsToStartTable = 2'000;

// Merging equal nets.

/// Rounds of 256 random patterns. Further ones split fewer classes than SAT does in the same time.
inline constexpr std::size_t kRandomRounds = 32;

/// A counterexample and its neighbours. It divides a block, and so sets how many counterexamples
/// come between two simulations of the whole network.
inline constexpr std::size_t kPatternsPerExample = 8;

/// A truth table over more leaves takes longer than a SAT call.
inline constexpr std::size_t kTableLeaves = 14;

/// A window may be this wide and large on its way to a narrow one. A sum of products over six
/// inputs, which is how a mapped LUT arrives, needs about this much.
inline constexpr std::size_t kWindowLeaves = 40;
inline constexpr std::size_t kWindowGates = 200;

/// The members of a class that get a window each.
inline constexpr std::size_t kWindowTries = 8;

/// A class with more members than this has defeated the solver as often, and is likely to again.
/// So its proofs get only a part of the conflicts.
inline constexpr std::size_t kCrowdedClass = 4;
inline constexpr std::uint64_t kCrowdedDivisor = 32;

/// A solver is replaced once it has passed both. Encoding a cone again takes time, but so does
/// every satisfying assignment, which has to cover all the cones that were ever encoded.
inline constexpr std::size_t kSolverCalls = 100;
inline constexpr int kSolverVariables = 1000;

/// From this many conflicts a proof on, it pays to let CaDiCaL simplify.
inline constexpr std::uint64_t kHardProof = 10'000;

}  // namespace bddstream::network::tuning
