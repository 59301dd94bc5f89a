#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// For how many steps each node surely keeps the value that it has at reset. It is found by ternary
/// simulation with unknown inputs, in which a latch that changes stays unknown. Each node then
/// changes at most once, so the time is about linear however many steps that takes.
class EarlyConstants {
 public:
  static constexpr std::uint64_t kForever = UINT64_MAX;

  explicit EarlyConstants(const Machine& machine);

  /// The value that the signal has at this step of every run, if that is known.
  [[nodiscard]] std::optional<bool> at(std::uint64_t step, Signal signal) const {
    if (step >= unknown_from_[signal.node()]) return std::nullopt;
    return values_[signal.node()] != signal.negated();
  }

  /// The first step at which the signal may be true, or kForever.
  [[nodiscard]] std::uint64_t first_step_with(Signal signal) const {
    return at(0, signal) == false ? unknown_from_[signal.node()] : 0;
  }

  /// For cone_of_influence(): each node's constant if it never changes, and else the node itself.
  [[nodiscard]] std::vector<Signal> representatives() const;

 private:
  std::vector<bool> values_;
  std::vector<std::uint64_t> unknown_from_;
};

}  // namespace bddstream::reach
