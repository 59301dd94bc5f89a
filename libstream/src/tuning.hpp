#pragma once

#include <cstddef>
#include <cstdint>

// The numbers of libstream that are a matter of judgement. None of them changes the bytes of a
// stream with a fixed MaxID: those that do stand in writer_options.cpp and the codecs, for ever.
namespace bddstream::tuning {

// Reading.

/// A shorter stream is over before a decoding thread has paid for itself.
inline constexpr std::uint64_t kLongStream = std::uint64_t{256} << 10;

/// Under a smaller cap that thread's buffers might take what a table needs.
inline constexpr std::size_t kRoomyBudget = std::size_t{256} << 20;

/// How far an ID may run ahead of the definitions and still index the table: a megabyte of it.
inline constexpr std::uint64_t kLongestLeap = 1 << 16;

// Writing.

/// Well under a millisecond of work, and enough to hide the cost of reading the clock.
inline constexpr std::uint32_t kStepsBetweenPolls = 4096;

/// The writer's frames grow by this many, which is also how often the stack must be checked.
inline constexpr std::size_t kFramesAtATime = 256;

/// How far back in the orphan queue a victim is first asked for: two waits for memory ahead.
inline constexpr std::size_t kVictimsAhead = 24;

// Apply.

/// An operand with no list of levels is read ahead to make one, if it has no more bytes than this.
inline constexpr std::size_t kShortStream = 4096;

/// Past this size apply's caches gain little.
inline constexpr std::size_t kLargestApplyCache = std::size_t{256} << 20;

/// A cache starts with so few entries that a short job touches few pages.
inline constexpr std::size_t kFirstCacheEntries = 1024;

/// A cache of this size stays in the processor's own. It grows further only while the walk takes
/// more than so many steps for each node that it writes, and so is repeating itself.
inline constexpr std::size_t kProcessorCache = std::size_t{256} << 10;
inline constexpr std::uint64_t kSplitsForANode = 2;

/// With its cache at the largest, a walk that takes so many steps for each node is working in vain.
/// After some tenths of a second of that, and a fair part of all its work, it hands over to a
/// sweep.
inline constexpr std::uint64_t kSplitsInVain = 16;
inline constexpr std::uint64_t kPatience = 1 << 23;

/// A chain is looked up once in each band of so many levels, a power of two. Walking that many
/// links takes about as long as fetching an entry.
inline constexpr std::uint32_t kChainBand = 8;

// Queries.

/// With numbers of a million digits, this many nodes are a few milliseconds of work.
inline constexpr std::uint64_t kNodesBetweenPolls = 256;

/// Bounds cost a long addition for each node that is open. So that a request to stop acts soon,
/// only this many of the outermost count; the rest hold less than 2^-4096 of the space.
inline constexpr std::size_t kMostOpenNodesAtStop = 4096;

}  // namespace bddstream::tuning
