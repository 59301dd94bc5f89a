#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/threshold.hpp"

// The numbers of frontier search that are a matter of judgement.
namespace bddstream::graphs::tuning {

// The estimate of an order's cost. Each vertex of the frontier multiplies the number of states by
// two to the power of one of these.

struct Growth {
  double one_decided;    ///< For a vertex with one decided edge.
  double one_remaining;  ///< For any other with one edge left.
  double other;
};

/// In a planar graph, a vertex that is an open end of a path or not gives a factor of 3, as in the
/// Motzkin numbers. One that may also be full gives 4.
inline constexpr Growth kPathGrowth{1.58, 1.58, 2.0};
/// The partitions of a planar frontier number about 4 to the power of its size. A vertex with only
/// one decided edge has fewer components to belong to.
inline constexpr Growth kComponentGrowth{1.7, 2.0, 2.0};
inline constexpr Growth kDegreeGrowth{1.0, 1.0, 1.0};

/// Each of a few terminals, once it has entered, may lie in any of several components. With more
/// than so many terminals, most components hold one anyway.
inline constexpr double kTerminalGrowth = 1.5;
inline constexpr std::size_t kFewTerminals = 4;

/// The powers overstate a real search by about 2 to this power.
inline constexpr double kOverstatement = 5;

// The search for an order. Its steps are visits to an edge, of a few nanoseconds each.

/// A state costs some twenty steps, so the order gets a small part of the time that it may save.
/// That search is on one thread and gains less as it goes on, so its part falls after the first
/// tenth of a second.
inline constexpr double kStepsPerState = 0.25;
inline constexpr double kEarlyStepsPerState = 4;
inline constexpr double kEarlyOrderSteps = 15'000'000;
/// The floor is worth a millisecond, and makes the diagrams of easy problems smaller. The ceiling
/// is worth about two seconds.
inline constexpr detail::Threshold<std::uint64_t> kLeastOrderSteps{300'000, 1};
inline constexpr std::uint64_t kMostOrderSteps = 500'000'000;

/// Each round of the beam search is so many times as wide as the last, and starts from the better
/// half of the last one's first vertices.
inline constexpr std::size_t kBeamGrowth = 4;
inline constexpr std::size_t kFirstVertices = 128;
inline constexpr std::size_t kWidestBeam = 1024;
/// A beam's width times the vertices. An order must not depend on the memory, so its search has to
/// fit the smallest cap.
inline constexpr std::size_t kLargestBeam = 1 << 16;

/// The beam ranks a set of vertices by the size of its frontier. An edge that leaves the set, and a
/// doubling of the estimated states so far, count as these parts of a vertex.
inline constexpr double kCutWeight = 0.1;
inline constexpr double kPastWeight = 0.25;

/// Sweeps across the graph are tried between each two of so many vertices that lie far apart.
inline constexpr std::size_t kLandmarks = 5;

/// Sifting moves an edge by at most so many places at a time.
inline constexpr std::size_t kSiftingReach = 48;
/// It is tried on orders whose cost is within 2 to this power of the best unsifted one.
inline constexpr double kWorthSifting = 1.0;

/// The estimate is often out by more than 2 to this power, so an order that gains less is no reason
/// to give up the file's own.
inline constexpr double kWorthReordering = 0.5;

// The search itself.

/// The bits of a word that cells may use. Tests take fewer, so that small graphs have wide states.
inline constexpr detail::Threshold<unsigned> kBitsPerWord{63, 4};

/// A table of cases is made for a batch of so many states, and stays in the second-level cache.
inline constexpr detail::Threshold<std::size_t> kStatesForCases{128, 1};
inline constexpr std::size_t kMostCases = 4096;

/// The bytes of all distances by which short paths are pruned. Past this, the search does without.
inline constexpr detail::Threshold<std::size_t> kMostDistances{4 << 20, 256};

/// A sum decides up to so many edges between two mergers of equal states.
inline constexpr unsigned kEdgesPerStage = 2;

}  // namespace bddstream::graphs::tuning
