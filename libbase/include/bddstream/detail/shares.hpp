#pragma once

#include <algorithm>
#include <cstddef>

#include "bddstream/detail/machine_memory.hpp"
#include "bddstream/memory.hpp"

// How a memory cap is divided. No other file takes a fraction of the budget, though whoever has
// been given bytes may spread them over its own arrays. A quota is a bound, and only what is used
// is charged, so the quotas of a group may add up to more than the whole.
namespace bddstream::share {

/// A memory quota: a fraction of the budget, of its free part, or of the machine's memory.
struct Quota {
  std::size_t (*whole)();
  std::size_t numerator = 1;
  std::size_t denominator = 1;
  std::size_t (*left)() = budget::available;

  [[nodiscard]] std::size_t bytes() const { return of(whole()); }

  /// The same fraction of another number of bytes.
  [[nodiscard]] constexpr std::size_t of(std::size_t bytes) const {
    return bytes / denominator * numerator;
  }

  /// How many things of this size it holds.
  [[nodiscard]] std::size_t count(std::size_t bytes_each) const { return bytes() / bytes_each; }

  [[nodiscard]] bool is_free() const { return left() >= bytes(); }
};

/// What would be free once `bytes` more are taken.
inline std::size_t free_beside(std::size_t bytes) {
  return budget::available() - std::min(budget::available(), bytes);
}

/// What is free without the extra room that a default budget makes beside a large heap.
inline std::size_t unspent() {
  return budget::limit() - std::min(budget::limit(), budget::used());
}

/// Limits `bytes` to `enough`, past which memory helps little, unless the user has set a cap.
inline std::size_t modestly(std::size_t bytes, std::size_t enough) {
  return budget::is_cap() ? bytes : std::min(bytes, enough);
}

// Where the user sets no cap.

/// The budget. It leaves room for three more stages of a pipeline.
inline constexpr Quota kDefaultBudget{detail::machine_memory, 1, 4};
/// The budget of a command that runs alone, and gains much from a large graph in memory.
inline constexpr Quota kDefaultCap{detail::machine_memory, 1, 2};
/// What cannot go to disk may take this much. The rest is for the kernel's own needs.
inline constexpr Quota kCeiling{detail::machine_memory, 15, 16};
/// What tables and caches may always have of a default budget, however large the heap is.
inline constexpr Quota kBesideHeap{budget::limit, 1, 2};

/// Temporary files on a file system in memory. It is what a job leaves to its caller.
inline constexpr Quota kFilesInMemory{budget::limit, 1, 8};

inline constexpr Quota kCap{budget::limit};
inline constexpr Quota kFree{budget::available};

// A stage that writes one stream while it reads three. The first two decide which bytes a given
// --memory produces, so they stay as they are.

/// The four tables take this part of what the program leaves, and at least the second quota.
inline constexpr Quota kTables{budget::limit, 7, 8};
inline constexpr Quota kLeastTables{budget::limit, 1, 32};
/// The rest is for the caches of apply.
inline constexpr Quota kApplyCaches{budget::limit, 1, 8};
/// The most for a writer's or a reader's table that has outgrown its part.
inline constexpr Quota kGrownTable{budget::limit, 1, 2};
/// A reader's map of IDs that lie far apart, and the least cache for a table that it has to page.
inline constexpr Quota kScatteredIds{budget::limit, 1, 8};
inline constexpr Quota kPagedTable{budget::limit, 1, 32};

// Methods that take turns at one problem, each keeping its state while the others run.

/// The graph or the unrolled circuit of one method that checks a sequential circuit.
inline constexpr Quota kOneMethod{budget::limit, 1, 4};
/// The cache of a trial search.
inline constexpr Quota kTrialCache{budget::limit, 1, 6};
/// A SAT solver cannot give memory back. It gets the clauses only if they leave the others room,
/// and far less for encodings of the constraints that are no clauses.
inline constexpr Quota kSatSolver{budget::limit, 1, 2};
inline constexpr Quota kSatEncodings{budget::limit, 1, 16};

// One job, which takes from what the others have left.

/// Its working memory: a query's or a search's caches, or a sweep's store. The rest is for its
/// small lists and its caller.
inline constexpr Quota kJob{budget::available, 3, 4};
/// A job that writes a stream from levels has no such lists, so it takes more.
inline constexpr Quota kBesideWriter{budget::available, 7, 8};
/// What a job may count on beside a table that can hardly fit, and so is likely never to fill.
inline constexpr Quota kLeastJob{budget::available, 1, 16};
/// One large allocation: growing the cache that speed depends on, or loading a table or a graph.
inline constexpr Quota kLargeStep{budget::available, 1, 2};
/// A cache or a copy that competes with nodes, which need the memory more.
inline constexpr Quota kExtra{budget::available, 1, 4};
/// An array's growth ahead of need. Capacity is charged whether or not it is used.
inline constexpr Quota kGrowthAhead{budget::available, 1, 8};

/// Dead nodes of the graph in memory that are kept because they may be asked for again.
inline constexpr Quota kGarbage{budget::limit, 1, 16};

// The units in which a sweep's store takes memory, at most.

/// Each level has several tapes, and each tape a block.
inline constexpr Quota kBlock{budget::limit, 1, 384};
/// A slab of blocks is given back only when all of them are free.
inline constexpr Quota kSlab{budget::limit, 1, 32};

// What is kept free. As memory runs short, each of these in turn makes its holder give way.

/// For writing a stream from a Function: the graph in memory moves out.
inline constexpr Quota kRoomToWrite{budget::limit, 1, 4};
/// For the methods that can use the disk: PDR drops its solvers, and then gives up.
inline constexpr Quota kRoomBesideSolvers{budget::limit, 1, 6, unspent};
/// For the caller, and for moving out: a Function leaves memory, and a reader pages its table.
inline constexpr Quota kHeadroom{budget::limit, 1, 8};
/// For what cannot be paged: paged arrays shrink, and Python's heap is never charged at all.
inline constexpr Quota kLastRoom{budget::limit, 1, 16};

/// For whoever uses the results, while a network's graph grows.
inline constexpr Quota kRoomForResults{budget::available, 1, 4};
/// For a sweep, of what the graph in memory uses: with less, the graph moves out.
inline constexpr Quota kRoomToSweep{budget::used, 1, 4};
/// For a SAT solver's next collection, which copies its clauses. They are no more than this.
inline constexpr Quota kRoomToCollect{budget::used, 1, 2};

}  // namespace bddstream::share
