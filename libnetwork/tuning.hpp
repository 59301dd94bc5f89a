#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::network::tuning {

/// The cuts that a gate keeps. The shapes that are worth finding are among its smallest.
inline constexpr std::size_t kMostCuts = 10;

/// Where truth tables take no more steps than this, a trial of orders costs more than it can save.
inline constexpr detail::Threshold<double> kShortTables{2e7, 0};

/// What a word of a truth table takes to write, and to compute for each gate: 30 and 0.1 ns, where
/// a step on a large BDD takes 120.
inline constexpr double kStepsPerWord = 30.0 / 120;
inline constexpr double kStepsPerGateAndWord = 0.1 / 120;

/// Rounds of 256 random patterns. Further ones split fewer classes than SAT does in the same time.
inline constexpr detail::Threshold<std::size_t> kRandomRounds{32, 1};

/// A truth table over more leaves takes longer than a SAT call.
inline constexpr std::size_t kTableLeaves = 14;

/// A window may be this wide and large on its way to a narrow one. A sum of products over six
/// inputs, which is how a mapped LUT arrives, needs about this much.
inline constexpr std::size_t kWindowLeaves = 40;
inline constexpr detail::Threshold<std::size_t> kWindowGates{200, 1};

}  // namespace bddstream::network::tuning
