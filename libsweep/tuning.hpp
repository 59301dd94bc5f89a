#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libsweep that are a matter of judgement.
namespace bddstream::sweep::tuning {

using detail::Threshold;

// Memory.

/// Only tests bound a store's memory, so that small tapes go to disk and small levels are split.
inline constexpr Threshold<std::size_t> kMostMemory{SIZE_MAX, 16 << 10};

/// The IDs that edges of 32 bits can name.
inline constexpr Threshold<std::uint64_t> kNarrowIds{std::uint64_t{1} << 31, 1 << 13};

/// What a store takes with no cap. Past this, the page cache serves as well as our own memory.
inline constexpr std::size_t kMemoryWithoutLimit = std::size_t{768} << 20;

/// A block is large enough to hide the cost of a system call, unless that leaves too few of them.
inline constexpr Threshold<std::size_t> kLargestBlock{64 << 10, 1 << 10};
inline constexpr std::size_t kSmallestBlock = std::size_t{8} << 10;

/// Blocks are taken from the system a huge page at a time, unless that is much of the cap.
inline constexpr std::size_t kLargestSlab = std::size_t{2} << 20;

/// A window starts so small that there can be one for each of 100,000 levels, and is a whole block
/// in two steps.
inline constexpr std::size_t kSmallestWindow = 64;
inline constexpr std::size_t kWindowGrowth = 32;

/// The percentage of the tapes' memory up to which full blocks stay in it. What is read soon gets
/// more than what is read late, and the rest is kept for windows.
inline constexpr std::size_t kColdPercent = 40;
inline constexpr std::size_t kHotPercent = 65;

/// Past so many parts, writing to all of them at once costs more than a second round.
inline constexpr std::size_t kMostParts = 128;

// Hashing.

/// With a table at most a third full, few look-ups take a second probe, which is mispredicted.
inline constexpr std::size_t kSlotsForAKey = 3;

/// A table for more keys is so far from the processor that splitting it is quicker.
inline constexpr Threshold<std::size_t> kLargestTable{1 << 18, 8};

/// About two waits for memory, in look-ups: one for a slot and one for its key.
inline constexpr std::size_t kPrefetchDistance = 32;

/// Items are taken so many at a time that a loop does one thing, while its data stays in the
/// first-level cache.
inline constexpr std::size_t kBatch = 256;
inline constexpr std::size_t kBatchBytes = 16 << 10;

/// So many elements of an array stay in the last-level cache, and in few pages.
inline constexpr Threshold<std::size_t> kNearRange{1 << 20, 16};

// Threads.

/// Runs of 2 to this power nodes share a partition: several cache lines, yet few enough to deal
/// evenly.
inline constexpr int kRunBits = 6;

/// An operand with less than this part of the largest one's nodes would only break those runs up.
inline constexpr std::uint64_t kMinorOperand = 8;

/// A task with fewer requests is done before another thread has heard of it.
inline constexpr Threshold<std::uint64_t> kLeastSharedTask{256, 4};

/// Each partition has tapes to each other. For each such pair there must be room for some blocks,
/// and for some words on every level.
inline constexpr std::size_t kBlocksForAPair = 3;
inline constexpr std::size_t kLevelBytesForAPair = 128;

/// A waiting thread spins for about a millisecond, since waking it takes longer than most waits.
inline constexpr unsigned kSpins = 1 << 11;

// Numbers.

/// A comparison keeps at most so many intervals in memory. Past that a sweep is quicker for each
/// node, even if it makes some in vain.
inline constexpr Threshold<std::size_t> kMostIntervals{1 << 21, 4};

// Queries.

/// Only tests bound the values that an evaluation keeps in memory, beyond what its area holds.
inline constexpr Threshold<std::size_t> kMostResidentWords{SIZE_MAX, 8};

/// The values of so many nodes stay in the second-level cache. A large diagram has wider bands,
/// since each needs a tape: so many for each part that a partition can write.
inline constexpr Threshold<std::uint64_t> kNarrowBand{1 << 17, 1};
inline constexpr std::size_t kBandsForAPart = 4;

/// Only tests bound the tables of a fold, which otherwise hands over by what the budget has left.
inline constexpr Threshold<std::size_t> kMostFoldedBytes{SIZE_MAX, 32};

/// A count also hands over when its long numbers take this many times the bytes of its table, and
/// some megabytes more. Most of them will never be needed again.
inline constexpr std::size_t kLongBytesForAByte = 16;
inline constexpr std::size_t kFewLongBytes = 4 << 20;

// Writing.

/// Tokens pass between the threads two blocks at a time: some tenths of a millisecond of work.
inline constexpr std::size_t kBlockBytesForAToken = 2;

/// Random paths estimate the size of a function's unshared tree. If each of so many puts it this
/// far above a bound, it is above that with a doubt of one in a million, and is not counted.
inline constexpr unsigned kTreeProbes = 5;
inline constexpr double kTreeMargin = 16;

/// Nodes that fit the memory are still put in the order of the walk, unless they are so few that
/// they stay in the cache, or their levels are so narrow on average that each costs more than its
/// nodes. That is given up once the cuts have so many edges for each node.
inline constexpr Threshold<std::uint64_t> kCachedNodes{1 << 18, 4};
inline constexpr Threshold<std::uint64_t> kWidthToOrder{1024, 1};
inline constexpr Threshold<std::uint64_t> kCrossingsForANode{8, 1};

/// Only tests bound the memory of a walk, beyond what the areas hold.
inline constexpr Threshold<std::size_t> kMostBytesForANode{SIZE_MAX, 1};

/// Remembers the nodes that a cut has named lately. It stays in the second-level cache.
inline constexpr std::size_t kRecentNodes = 1 << 14;

/// A function that outgrows a table which may grow is still tried under it in three cases: it is so
/// small that failing costs little; its unshared tree is at most so many times its size; or it
/// fills at most two tables, and few of its nodes are wanted again after a table's worth of others.
inline constexpr Threshold<std::uint64_t> kNodesWorthTrying{1 << 20, 16};
inline constexpr double kTreeWorthTrying = 64;
inline constexpr std::uint64_t kTablesWorthTrying = 2;
inline constexpr std::uint64_t kNodesForAFarReference = 16;

/// The last kind is given up if it has written as many nodes as it has, and covers less than this.
inline constexpr double kLeastCovered = 1.0 / 256;

}  // namespace bddstream::sweep::tuning
