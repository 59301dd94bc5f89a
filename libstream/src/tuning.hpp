#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libstream that are a matter of judgement. None of them changes the bytes of a
// stream with a fixed MaxID: those that do stand in writer_options.cpp and the codecs, for ever.
namespace bddstream::tuning {

using detail::Threshold;

// Reading.

/// A shorter stream is over before a decoding thread has paid for itself.
inline constexpr Threshold<std::uint64_t> kLongStream{256 << 10, 0};

/// Under a smaller cap that thread's buffers might take what a table needs.
inline constexpr std::size_t kRoomyBudget = std::size_t{256} << 20;

/// How far an ID may run ahead of the definitions and still index the table: a megabyte of it.
inline constexpr Threshold<std::uint64_t> kLongestLeap{1 << 16, 0};

/// Outside tests, only the budget makes a reader page its table, or hand over to a sweep.
inline constexpr Threshold<std::size_t> kMostIdsInMemory{SIZE_MAX, 4};
inline constexpr Threshold<std::size_t> kMostIdsInAWalk{SIZE_MAX, 1};

/// The definitions that a reader counts before its serial numbers wrap.
inline constexpr Threshold<std::uint32_t> kMostSerials{(1U << 30) - 1, 8};

// Writing.

/// Well under a millisecond of work, and enough to hide the cost of reading the clock.
inline constexpr std::uint32_t kStepsBetweenPolls = 4096;

/// The stack must be checked once in so many levels.
inline constexpr std::size_t kLevelsBetweenStackChecks = 256;

/// The writer's frames grow by this many, and it checks the stack each time.
inline constexpr Threshold<std::size_t> kFramesAtATime{kLevelsBetweenStackChecks, 2};

/// Outside tests, only WriterOptions say when an ID's timestamp wraps, and how often a table that
/// may grow is reviewed.
inline constexpr Threshold<std::uint32_t> kLastStamp{UINT32_MAX, 1};
inline constexpr Threshold<std::uint64_t> kLongestReviewInterval{UINT64_MAX, 4};

/// How far back in the orphan queue a victim is first asked for: two waits for memory ahead.
inline constexpr std::size_t kVictimsAhead = 24;

// Apply.

/// An operand with no list of levels is read ahead to make one, if it has no more bytes than this.
inline constexpr std::size_t kShortStream = 4096;

/// Past this size apply's caches gain little.
inline constexpr Threshold<std::size_t> kLargestApplyCache{256 << 20, 64};

/// A cache starts with so few entries that a short job touches few pages.
inline constexpr Threshold<std::size_t> kFirstCacheEntries{1024, 1};

/// A cache of this size stays in the processor's own. It grows further only while the walk takes
/// more than so many steps for each node that it writes, and so is repeating itself.
inline constexpr Threshold<std::size_t> kProcessorCache{256 << 10, 0};
inline constexpr Threshold<std::uint64_t> kSplitsForANode{2, 0};

/// With its cache at the largest, a walk that takes so many steps for each node is working in vain.
/// After some tenths of a second of that, and a fair part of all its work, it hands over to a
/// sweep.
inline constexpr Threshold<std::uint64_t> kSplitsInVain{16, 0};
inline constexpr Threshold<std::uint64_t> kPatience{1 << 23, 2};

/// A chain is looked up once in each band of so many levels, a power of two. Walking that many
/// links takes about as long as fetching an entry.
inline constexpr std::uint32_t kChainBand = 8;

}  // namespace bddstream::tuning
