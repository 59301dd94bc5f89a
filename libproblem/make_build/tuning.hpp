#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

namespace bddstream::make_build::tuning {

/// A build in memory that only finds an order stops here. Most of what sifting gains it has gained.
inline constexpr detail::Threshold<std::size_t> kNodesForOrder{200'000, 8};

/// A step's formula holds at most this many gates. Each is copied into all of its readers, so
/// without a bound a formula could double with each.
inline constexpr detail::Threshold<std::size_t> kMostGatesInFormula{12, 1};

/// A job checks that all the other readers of a stream are done before it deletes the stream. A
/// stream with more readers than this is kept to the end.
inline constexpr detail::Threshold<std::size_t> kMostReaders{100, 1};

/// The least table of an intermediate stream. A tiny --table is meant for the results, and would
/// only slow the steps that lead to them.
inline constexpr detail::Threshold<std::uint64_t> kLeastWorkTable{100'000, 64};

/// The least cap of any command.
inline constexpr std::uint64_t kSmallestJob = 8 << 20;

/// What bddbuild and make were measured to keep resident while the jobs run.
inline constexpr std::uint64_t kSupervisors = 7 << 20;
inline constexpr std::uint64_t kMakePerStep = 3072;

}  // namespace bddstream::make_build::tuning
