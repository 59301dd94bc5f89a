#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of libsbdd that are a matter of judgement. Those of sifting decide which order it
// finds; the others change only time and memory.
namespace bddstream::sbdd::tuning {

using bddstream::detail::Threshold;

// Recursion.

/// A walk through so few levels fits the stack of any thread.
inline constexpr Threshold<std::size_t> kLevelsOnAnyStack{2048, 4};

/// An operation that has used this much of its caller's stack starts again on a deep one.
inline constexpr Threshold<std::size_t> kOrdinaryStackUse{128 << 10, 1 << 10};

/// The stack must be checked before so many frames can use up its margin.
inline constexpr std::uint64_t kMissesPerPoll = 512;

// Tables.

/// Collecting fewer nodes than this is not worth the cache entries that it costs.
inline constexpr Threshold<std::size_t> kLeastGarbage{1 << 16, 1};

/// A loop over middling functions asks for much of what its last rounds did, and finds that among
/// the garbage. So a graph may keep this much garbage for each live node, up to the number below.
inline constexpr std::size_t kGarbageForANode = 64;
inline constexpr Threshold<std::size_t> kUsefulGarbage{1 << 20, 1};

/// What a node takes, with its share of the buckets and a cache entry.
inline constexpr std::size_t kBytesForGarbage = 40;

/// Tables start with a page or a few, so that a small manager is quick to make.
inline constexpr Threshold<std::size_t> kSmallestTable{1024, 16};

/// The operation cache keeps to one entry for so many nodes, or to the least size below, and so
/// stays in the processor's own cache. While garbage is kept, it has an entry for every few nodes.
inline constexpr std::size_t kNodesPerCacheEntry = 16;
inline constexpr Threshold<std::size_t> kQuickCacheEntries{1 << 15, 16};
inline constexpr std::size_t kGarbagePerCacheEntry = 2;

/// An operation with this many times more steps than there are nodes and entries is repeating
/// itself. The cache may then have as many entries for each node, or the number below.
inline constexpr std::size_t kRepeatFactor = 4;
inline constexpr std::size_t kRepeatingCacheEntries = std::size_t{1} << 22;

/// So many sets of variables are remembered, and as many renamings, but only one that is long.
inline constexpr std::size_t kRecentLists = 128;
inline constexpr std::size_t kLongList = 512;

// Sifting.

/// These bound a pass over very many variables. The widest ones go first.
inline constexpr std::size_t kMostVariablesSifted = 2000;
inline constexpr std::uint64_t kMostExchangesInPass = 2'000'000;

/// Sifting ends when it has looked at so many nodes, a second or two of work, and not gained 1%.
inline constexpr std::uint64_t kMostFruitlessWork = 100'000'000;

/// A graph is long if it has more nodes than this many of its widest level.
inline constexpr std::size_t kLongGraph = 10;

/// How many nodes can be copied in the time that an exchange spends on one.
inline constexpr std::size_t kCopySpeed = 16;

/// How many nodes exchanges look at in the time of one recursive step.
inline constexpr std::uint64_t kLooksPerStep = 4;

/// Past this size the matrix of which variables share a function costs more than it saves.
inline constexpr Threshold<std::size_t> kMostInteractionBytes{64 << 20, 0};

}  // namespace bddstream::sbdd::tuning
