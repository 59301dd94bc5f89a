#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bddstream/header.hpp"
#include "diagram.hpp"
#include "numbering.hpp"

// A sweep computes a function of some operands in two passes, and never sorts.
//
// Going down, each level has a tape of requests: tuples of the operands' edges. The distinct ones
// are numbered, and each pushes its two cofactors on the tapes of their levels. Where each went is
// noted as an arc.
//
// Going up, levels and requests are taken in the opposite order. So the results of a request's two
// children are always on top of their levels' tapes, and nothing needs to know its parents. The
// distinct pairs of results are the level's nodes, and each arrival is then given its own.
//
// Every random access stays within one level and is known well ahead, so its wait for memory
// overlaps with those of its neighbours. A depth-first walk must sit through each in turn.
namespace bddstream::sweep {

/// The place of a level among those that the operands use, from the bottom. The constant's is 0.
using Rank = std::uint32_t;

/// Where a request went, and whether its result is to be complemented. Mailbox 0 gives false.
struct Arc {
  std::uint32_t bits;

  static std::uint32_t mailbox(Rank rank, unsigned lane) { return rank * kLanes + lane; }
  [[nodiscard]] std::uint32_t mailbox() const { return bits >> 1; }
  [[nodiscard]] std::uint32_t sign() const { return bits & 1; }
};

/// All that the way down leaves for the way up.
struct Trace {
  /// Kept apart from the other lane's, since both are written all the time.
  struct alignas(64) Lane {
    Lane(Store& store, unsigned lane) : numbering(store, lane, Use::cold), arcs(store, Use::cold) {}

    Numbering numbering;
    Tape<std::array<Arc, 2>> arcs;
  };

  /// A level that had requests.
  struct Stage {
    Rank rank;
    std::array<std::uint64_t, kLanes> requests;
  };

  explicit Trace(Store& store) : lanes{Lane(store, 0), Lane(store, 1)} {}

  std::array<Lane, kLanes> lanes;
  std::vector<Level> levels;  ///< By rank.
  std::vector<Stage> stages;  ///< From the top down.
  Arc root{};
};

}  // namespace bddstream::sweep
