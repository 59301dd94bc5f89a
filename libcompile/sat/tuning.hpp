#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

namespace bddstream::sat::tuning {

/// A conflict takes about 20 microseconds, or as long as this many steps of the other methods.
inline constexpr std::uint64_t kStepsPerConflict = 200;

/// A counterexample and its neighbours. It divides a block, and so sets how many counterexamples
/// come between two simulations of the whole network.
inline constexpr std::size_t kPatternsPerExample = 8;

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

}  // namespace bddstream::sat::tuning
