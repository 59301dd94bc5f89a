#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::solve::tuning {

/// A function that equals a few short clauses is kept as clauses, because they propagate. Slices
/// depend on this: with a change, raise kCutVersion in solve/solver.cpp.
inline constexpr std::size_t kMostClausesOfFunction = 4;
inline constexpr std::size_t kLongestClauseOfFunction = 256;

// Preprocessing. Work is counted in literals visited, and each bound is under a second.

inline constexpr std::int64_t kPropagationWork = 200'000'000;
inline constexpr std::int64_t kResolutionWork = 10'000'000;
inline constexpr detail::Threshold<std::int64_t> kGaussianWork{200'000'000, 4};

/// On a long chain or a large "at most one", every try visits all clauses and none gains anything.
inline constexpr detail::Threshold<std::int64_t> kFruitlessPropagation{20'000'000, 4};

/// Shortening a clause takes the square of its length.
inline constexpr std::size_t kLongestVivified = 32;

/// A longer clause ties more variables together than the hidden one did.
inline constexpr std::size_t kLongestResolvent = 12;

/// The truth table of so many variables is one word. Encoders cut longer sums into pieces.
inline constexpr std::size_t kLongestSpelledParity = 6;

// The SAT solver.

/// What a solver takes: for what it learns, for each clause, and for each variable of an encoding
/// with its clauses.
inline constexpr std::size_t kLeastSolverBytes = std::size_t{4} << 20;
inline constexpr std::size_t kSolverBytesPerClause = 256;
inline constexpr std::size_t kSolverBytesPerVariable = 1024;

/// For a first solution, and then for the backbone: up to a second together. A file that
/// needs more is left to the methods, and the solver goes on as one of them.
inline constexpr std::uint64_t kFirstSolutionSteps = 2'000'000;
inline constexpr detail::Threshold<std::uint64_t> kBackboneSteps{12'000'000, 0};

/// A question that finds a solution assigns every variable, this many in the time of a step.
inline constexpr std::uint64_t kVariablesPerStep = 2;

/// The most new variables for one constraint. A larger one would only slow every question.
inline constexpr detail::Threshold<std::size_t> kLargestEncoding{20'000, 4};

}  // namespace bddstream::solve::tuning
