#pragma once

#include <cstddef>
#include <cstdint>

namespace bddstream::search::tuning {

// Preprocessing. Work is counted in literals visited, and each bound is some tenths of a second.

inline constexpr std::int64_t kPropagationWork = 400'000'000;
inline constexpr std::int64_t kResolutionWork = 10'000'000;
inline constexpr std::int64_t kGaussianWork = 200'000'000;

/// Shortening a clause takes the square of its length.
inline constexpr std::size_t kLongestVivified = 32;

/// A longer clause ties more variables together than the hidden one did.
inline constexpr std::size_t kLongestResolvent = 12;

/// The truth table of so many variables is one word. Encoders cut longer sums into pieces.
inline constexpr std::size_t kLongestSpelledParity = 6;

// The SAT solver.

/// A conflict takes about as long as this many steps of the other methods.
inline constexpr std::uint64_t kStepsPerConflict = 250;

/// The most new variables for one constraint. A larger one would only slow every question.
inline constexpr std::size_t kLargestEncoding = 20'000;

}  // namespace bddstream::search::tuning
