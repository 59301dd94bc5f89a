#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libbase that are a matter of judgement. None of them changes a result.
namespace bddstream::tuning {

/// Address space for the deep stack: a kilobyte for each of the most levels that a stream may have.
inline constexpr std::size_t kWantedStack = std::size_t{4} << 30;
inline constexpr std::size_t kSmallestStack = std::size_t{2} << 20;

/// Under `ulimit -v` the deep stack takes one part in so many, and other threads' stacks this much.
inline constexpr std::size_t kAddressSpaceForAStack = 4;
inline constexpr std::size_t kThreadStacks = std::size_t{32} << 20;

/// Room for the calls between two checks of the stack.
inline constexpr std::size_t kStackMargin = std::size_t{512} << 10;

/// A default budget is never less than the least in which the commands work.
inline constexpr std::size_t kSmallestBudget = std::size_t{8} << 20;

/// What a job's caches may take together where no cap is set.
inline constexpr std::size_t kCachesWithoutCap = std::size_t{4} << 30;

/// A paged array that gives memory back keeps this much, below which paging would cost far more
/// than the memory is worth.
inline constexpr detail::Threshold<std::size_t> kSmallestPageCache{64 << 10, 1};

/// Outside tests, only the budget makes a paged array use its file, or give memory back.
inline constexpr detail::Threshold<std::size_t> kMostCachedPages{SIZE_MAX, 1};
inline constexpr detail::Threshold<std::size_t> kPagesBeforeGivingWay{SIZE_MAX, 4};

/// Temporary files leave this much of their file system to the result and to other programs.
inline constexpr std::uint64_t kDiskReserve = std::uint64_t{64} << 20;

/// Free space is looked up each time that they have grown by this much, well within the reserve.
inline constexpr std::uint64_t kDiskCheckInterval = std::uint64_t{4} << 20;

/// A batch syncs this many files together, well within the usual limit on open files. A larger file
/// takes longer to write than to sync, and is too much work to lose, so it does not wait.
inline constexpr std::size_t kFilesInBatch = 128;
inline constexpr std::int64_t kLargestBatchedFile = 256 << 10;

/// Once a user's pipes hold 64 MB together, Linux gives every new pipe just two pages. This size
/// leaves room for 256 stages before that happens.
inline constexpr int kPipeSize = 256 << 10;

/// After a request to stop, a reader that takes nothing for this long has stalled. It is as long as
/// lets a command end within a second.
inline constexpr std::chrono::milliseconds kPatienceWithReader{700};

}  // namespace bddstream::tuning
