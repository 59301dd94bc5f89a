#pragma once

// The constants that trade one cost for another in this library. None changes a result's truth.

#include <cstddef>
#include <cstdint>

namespace bddstream::make_build::tuning {

/// A build in memory that only finds an order stops here. Most of what sifting gains it has gained.
inline constexpr std::size_t kNodesForOrder = 200'000;

/// A step's formula holds at most this many gates. Each is copied into all of its readers, so
/// without a bound a formula could double with each.
inline constexpr std::size_t kMostGatesInFormula = 12;

/// Each reader of a stream tests all the others before it deletes it, so one with more stays.
inline constexpr std::size_t kMostReaders = 100;

/// The least table of an intermediate stream. A tiny --table is a wish about the results, and would
/// only make the way to them longer.
inline constexpr std::uint64_t kLeastWorkTable = 100'000;

/// The least cap of any command.
inline constexpr std::uint64_t kSmallestJob = 8 << 20;

/// What bddbuild and make were measured to keep resident while the jobs run.
inline constexpr std::uint64_t kSupervisors = 7 << 20;
inline constexpr std::uint64_t kMakePerStep = 3072;

}  // namespace bddstream::make_build::tuning
