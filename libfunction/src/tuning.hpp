#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libfunction that are a matter of judgement. They decide where a function lives,
// and never what it is.
namespace bddstream::detail::function_tuning {

/// A function of up to so many nodes belongs in memory: a sweep's cost for each level would
/// outweigh its gain for each node.
inline constexpr Threshold<std::uint64_t> kSmallFunction{1 << 13, 2};

/// So does one with levels this narrow, on average, if it fits.
inline constexpr Threshold<std::uint64_t> kNarrowLevel{128, 0};

/// An operation gets this many steps in memory, which the processor's caches hold, and a share of
/// the stored nodes, which pays for moving its operands out. Then a sweep is quicker.
inline constexpr Threshold<std::uint64_t> kStepsInMemory{1 << 15, 2};
inline constexpr std::uint64_t kStoredNodesForAStep = 4;

/// An operation of more sweeps than this is one walk in memory, and is done there if it fits.
inline constexpr Threshold<std::size_t> kManySweeps{8, 1};

/// A sweep copies the nodes that an operation in memory would share. A step there costs about as
/// much as this many requests, and moving in and out again about this many for each node.
inline constexpr std::uint64_t kRequestsForAStep = 4;
inline constexpr std::uint64_t kRequestsForAMove = 12;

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

}  // namespace bddstream::detail::function_tuning
