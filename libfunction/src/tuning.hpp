#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libfunction that are a matter of judgement. They decide where a function lives,
// and never what it is.
namespace bddstream::detail::function_tuning {

/// A function of up to so many nodes belongs in memory: a sweep's cost for each level would
/// outweigh its gain for each node.
inline constexpr Threshold<std::uint64_t> kSmallFunction{1 << 14, 2};

/// So does one with levels this narrow, on average, if it fits.
inline constexpr Threshold<std::uint64_t> kNarrowLevel{128, 0};

/// An operation gets this many steps in memory, which the processor's caches hold, and a share of
/// the stored nodes, which pays for moving its operands out. Then a sweep is quicker.
inline constexpr Threshold<std::uint64_t> kStepsInMemory{1 << 16, 2};
inline constexpr std::uint64_t kStoredNodesForAStep = 4;

/// An operation of more sweeps than this is one walk in memory, and is done there if it fits. The
/// exception is quantifying in a function of more nodes than the processor's caches hold.
inline constexpr Threshold<std::size_t> kManySweeps{8, 1};
inline constexpr Threshold<std::uint64_t> kLargeFunction{1 << 18, 4};

/// The conjunction of such a function with another is built before quantifying only if it takes at
/// most this many requests for each node of the two.
inline constexpr std::uint64_t kModestGrowth = 4;

// The costs of the two packages, counted in a sweep's requests. A sweep copies the nodes that an
// operation in memory would share, and pays for each level.

/// A step in memory costs this much, or one request in an operation so small that it runs in the
/// processor's caches.
inline constexpr std::uint64_t kRequestsForAStep = 4;
inline constexpr Threshold<std::uint64_t> kStepsInCaches{1 << 17, 2};
/// Moving a node in and out again, and copying it out for one sweep.
inline constexpr std::uint64_t kRequestsForAMove = 12;
inline constexpr std::uint64_t kRequestsForACopy = 4;
inline constexpr Threshold<std::uint64_t> kRequestsForALevel{128, 0};

/// When memory is short and holds more functions than this, they leave it together, for the log.
inline constexpr Threshold<std::size_t> kManyFunctions{1 << 12, 2};

/// What a caller that must stay responsive may do at once: about a millisecond of work.
inline constexpr Threshold<std::uint64_t> kBriefSteps{1 << 15, 1};

/// Past so many nodes, sweeps change an order sooner than exchanges in memory do.
inline constexpr Threshold<std::uint64_t> kMostReorderedInMemory{1 << 17, 4};

/// What sifting in memory needs for each node, beside the graph itself.
inline constexpr std::size_t kBytesToSift = 128;

/// A stream is sifted in up to so many passes. Few orders still gain after the third.
inline constexpr unsigned kSiftPasses = 8;

/// A pass of sifting by sweeps ends when so many variables in a row have gained under one percent.
inline constexpr std::size_t kMostFruitlessSifts = 64;

/// What a node takes in memory, with its share of the tables and of the garbage.
inline constexpr std::size_t kBytesInMemory = 64;

/// With no cap, the nodes in memory still stop at about two gigabytes.
inline constexpr Threshold<std::size_t> kMostNodesWithoutLimit{1 << 26, 1 << 8};

/// When memory is short, functions of up to so many nodes stay: they would be no smaller outside.
inline constexpr std::uint64_t kTinyFunction = 32;

/// A walk over streams hands over early once it has written each node twice, has written this many
/// times what it has read, and covers less than this share. Multipliers cover more than that, and
/// the stages of a search hardly grow from one to the next.
inline constexpr double kEarlyRepeats = 2;
inline constexpr Threshold<std::uint64_t> kExplosion{16, 1};
inline constexpr double kHopelessShare = 1.0 / 256;

// Families.

/// The table of families is cleared of garbage once it has this many nodes, or is full.
inline constexpr Threshold<std::uint64_t> kFamilyGarbage{1 << 22, 16};

/// A larger cache of operations on families costs more in fresh pages than it saves.
inline constexpr std::size_t kLargestFamilyCache = std::size_t{64} << 20;

/// Families of more nodes than this, or than the table holds, move in only where no sweep will do.
inline constexpr Threshold<std::uint64_t> kMostFamilyNodesMovedIn{1 << 26, 2};

/// A recursion of more steps than this, for each node that the table holds, has outgrown the cache.
/// It would repeat most of its work, so a series of sweeps takes over.
inline constexpr std::uint64_t kFamilyStepsForANode = 2;

/// A join or a quotient takes two sweeps for each node of the small operand, up to this many nodes.
inline constexpr Threshold<std::uint64_t> kFewFamilyNodes{256, 4};

/// A sweep filters by whole costs if their magnitudes add up to no more than this for each item.
inline constexpr double kSweptCostOfAnItem = 16;

/// A recursion through so many items fits any thread's stack.
inline constexpr Threshold<std::size_t> kShallowItems{256, 6};

}  // namespace bddstream::detail::function_tuning
