#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

// The numbers of libbase that are a matter of judgement. None of them changes a result.
namespace bddstream::tuning {

/// Address space for the deep stack: a kilobyte for each of the most levels that a stream may have.
inline constexpr std::size_t kWantedStack = std::size_t{4} << 30;
inline constexpr std::size_t kSmallestStack = std::size_t{2} << 20;

/// Room for the calls between two checks of the stack.
inline constexpr std::size_t kStackMargin = std::size_t{512} << 10;

/// What a job's caches may take together where no budget is set.
inline constexpr std::size_t kCachesWithoutLimit = std::size_t{4} << 30;

/// A paged array that gives memory back keeps this much, below which paging would cost far more
/// than the memory is worth.
inline constexpr std::size_t kSmallestPageCache = std::size_t{64} << 10;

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
