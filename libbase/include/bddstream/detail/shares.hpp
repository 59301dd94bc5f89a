#pragma once

#include <algorithm>
#include <cstddef>

#include "bddstream/detail/machine_memory.hpp"
#include "bddstream/memory.hpp"

// How a memory cap is divided. No other file takes a fraction of the budget, though whoever has
// been given bytes may spread them over its own arrays. A share is a bound, and only what is used
// is charged: so the shares of a group may add up to more than the whole.
namespace bddstream::share {

struct Share {
  std::size_t (*whole)();
  std::size_t numerator = 1;
  std::size_t denominator = 1;
  std::size_t (*left)() = budget::available;

  [[nodiscard]] std::size_t bytes() const { return of(whole()); }

  /// For a whole that is not quite the budget's.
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

/// For memory that helps little past `enough`. It takes more only where the user has set a cap.
inline std::size_t modestly(std::size_t bytes, std::size_t enough) {
  return budget::is_cap() ? bytes : std::min(bytes, enough);
}

// Where the user sets no cap.

/// The budget. It leaves room for three more stages of a pipeline.
inline constexpr Share kDefaultBudget{detail::machine_memory, 1, 4};
/// That of a command which does a whole job by itself, and gains much from a large graph in memory.
inline constexpr Share kDefaultCap{detail::machine_memory, 1, 2};
/// What cannot go to disk may take this much. The rest is for the kernel's own needs.
inline constexpr Share kCeiling{detail::machine_memory, 15, 16};
/// What tables and caches may always have of a default budget, however large the heap is.
inline constexpr Share kBesideHeap{budget::limit, 1, 2};

/// Temporary files on a file system in memory. It is what a job leaves to its caller.
inline constexpr Share kFilesInMemory{budget::limit, 1, 8};

inline constexpr Share kCap{budget::limit};
inline constexpr Share kFree{budget::available};

// A stage that writes one stream while it reads three. The first two decide which bytes a given
// --memory produces, so they stay as they are.

/// The four tables, of what the program itself leaves; and their least, under a tiny cap.
inline constexpr Share kTables{budget::limit, 7, 8};
inline constexpr Share kLeastTables{budget::limit, 1, 32};
/// The rest is for the caches of apply.
inline constexpr Share kApplyCaches{budget::limit, 1, 8};
/// One table that outgrows its part, a writer's or a reader's, leaves as much to the others.
inline constexpr Share kGrownTable{budget::limit, 1, 2};
/// A reader's map of IDs that lie far apart, and the least cache for a table that it has to page.
inline constexpr Share kScatteredIds{budget::limit, 1, 8};
inline constexpr Share kPagedTable{budget::limit, 1, 32};

// Methods that take turns at one problem, each keeping its state while the others run.

/// A graph or an unrolled circuit, of the methods for a sequential circuit.
inline constexpr Share kOneMethod{budget::limit, 1, 4};
/// The cache of a trial search.
inline constexpr Share kTrialCache{budget::limit, 1, 6};
/// A SAT solver cannot give memory back. It gets the clauses only if they leave the others room,
/// and far less for encodings of the constraints that are no clauses.
inline constexpr Share kOracle{budget::limit, 1, 2};
inline constexpr Share kOracleEncodings{budget::limit, 1, 16};

// One job, which takes from what the others have left.

/// Its working memory: a query's or a search's caches, or a sweep's store. The rest is for its
/// small lists and its caller.
inline constexpr Share kJob{budget::available, 3, 4};
/// What drives a writer from levels has no such lists, and takes more of what the table leaves.
inline constexpr Share kBesideWriter{budget::available, 7, 8};
/// What a job may count on beside a table that can hardly fit, and so is likely never to fill.
inline constexpr Share kLeastJob{budget::available, 1, 16};
/// One large step: the cache on which its speed depends grows, or it loads a table or a graph.
inline constexpr Share kLargeStep{budget::available, 1, 2};
/// A cache or a copy that competes with nodes, which need the memory more.
inline constexpr Share kExtra{budget::available, 1, 4};
/// An array's growth ahead of need. Capacity is charged whether or not it is used.
inline constexpr Share kGrowthAhead{budget::available, 1, 8};

// The units in which a sweep's store takes memory, at most.

/// Each level has several tapes, and each tape a block.
inline constexpr Share kBlock{budget::limit, 1, 384};
/// A slab of blocks is given back only when all of them are free.
inline constexpr Share kSlab{budget::limit, 1, 32};

// What is kept free. As memory runs short, each of these in turn makes its holder give way.

/// For writing a stream from a Function: the graph in memory moves out.
inline constexpr Share kRoomToWrite{budget::limit, 1, 4};
/// For the methods that can use the disk: PDR drops its solvers, and then gives up.
inline constexpr Share kRoomBesideSolvers{budget::limit, 1, 6, unspent};
/// For the caller, and for moving out: a Function leaves memory, and a reader pages its table.
inline constexpr Share kHeadroom{budget::limit, 1, 8};
/// For what cannot be paged: paged arrays shrink, and Python's heap is never charged at all.
inline constexpr Share kLastRoom{budget::limit, 1, 16};

/// For whoever uses the results, while a network's graph grows.
inline constexpr Share kRoomForResults{budget::available, 1, 4};
/// For a sweep, of what the graph in memory uses: with less, the graph moves out.
inline constexpr Share kRoomToSweep{budget::used, 1, 4};
/// For a SAT solver's next collection, which copies its clauses. They are no more than this.
inline constexpr Share kRoomToCollect{budget::used, 1, 2};

}  // namespace bddstream::share
