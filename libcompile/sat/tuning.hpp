#pragma once

// The constants that trade one cost for another in this library. None can make a result wrong.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::sat::tuning {

using bddstream::detail::Threshold;

/// A conflict takes about 20 microseconds, or as long as this many steps of the other methods.
inline constexpr std::uint64_t kStepsPerConflict = 200;

/// A search that has not ended so many conflicts after a stop request is abandoned.
inline constexpr std::uint64_t kConflictsAfterStop = 200;

/// The patterns that are made of one counterexample: itself and its neighbours. The whole network
/// is simulated whenever they fill a block, whose size must be a multiple of this.
inline constexpr std::size_t kPatternsPerExample = 8;

/// How many candidates a gate is compared with by truth tables, before SAT is asked.
inline constexpr Threshold<std::size_t> kWindowTries{8, 0};

/// Each member of a class but the first stands for a proof that ran out of conflicts. In a larger
/// class than this the next is likely to as well, so it gets only a part of the conflicts.
inline constexpr Threshold<std::size_t> kCrowdedClass{4, 1};
inline constexpr std::uint64_t kCrowdedDivisor = 32;

/// A solver is replaced once it has passed both. Encoding a cone again takes time, but so does
/// every satisfying assignment, which has to cover all the cones that were ever encoded.
inline constexpr Threshold<std::size_t> kSolverCalls{100, 1};
inline constexpr Threshold<int> kSolverVariables{1000, 1};

/// From this many conflicts a proof on, it pays to let CaDiCaL simplify.
inline constexpr Threshold<std::uint64_t> kHardProof{10'000, 1};

}  // namespace bddstream::sat::tuning
