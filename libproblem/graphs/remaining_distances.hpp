#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "libproblem/graphs/frontier.hpp"

namespace bddstream::graphs {

/// For each step, the fewest undecided edges between each two places, whatever their directions.
/// The places are the frontier's slots, and after those some given vertices.
class RemainingDistances {
 public:
  /// It stands for itself and for all that is farther.
  static constexpr unsigned kFar = UINT8_MAX;
  static constexpr std::size_t kMostPlaces = 128;

  /// Nothing if there are too many places, or the distances would take too much memory.
  static std::optional<RemainingDistances> of(const Frontier& frontier,
                                              std::span<const Vertex> given);

  /// From one place to each, once the step's edge is decided.
  [[nodiscard]] const std::uint8_t* after(const Step& step, Slot place) const {
    return &distances_[(step.index * places_ + place) * places_];
  }

 private:
  RemainingDistances(const Frontier& frontier, std::span<const Vertex> given);

  std::size_t places_;
  std::vector<std::uint8_t> distances_;
};

}  // namespace bddstream::graphs
