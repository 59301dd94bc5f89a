#pragma once

#include <array>
#include <type_traits>
#include <utility>
#include <vector>

namespace bddstream::detail {

/// A value for each of `Count` operands, which may be std::dynamic_extent.
template <class T, std::size_t Count>
using OneEach = std::conditional_t<Count == std::dynamic_extent, std::vector<T>,
                                   std::array<T, Count == std::dynamic_extent ? 0 : Count>>;

template <class T, std::size_t Count>
OneEach<T, Count> one_each(std::size_t count) {
  if constexpr (Count == std::dynamic_extent) return std::vector<T>(count);
  return {};
}

/// Calls `step` with each position and element. Unrolled where the count is fixed, which keeps the
/// elements in registers and gives each operand branches of its own to predict.
template <std::size_t Count, class Range, class Step>
[[gnu::always_inline]] inline void for_each_operand(Range& operands, Step step) {
  if constexpr (Count == std::dynamic_extent) {
    for (std::size_t at = 0; at < operands.size(); ++at) step(at, operands[at]);
  } else {
    [&]<std::size_t... At>(std::index_sequence<At...>) __attribute__((always_inline)) {
      (step(At, operands[At]), ...);
    }
    (std::make_index_sequence<Count>());
  }
}

}  // namespace bddstream::detail
