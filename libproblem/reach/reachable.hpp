#pragma once

#include <span>
#include <string>

#include "bddstream/stop.hpp"
#include "libproblem/reach/state_stream.hpp"
#include "libproblem/reach/traversal.hpp"

namespace bddstream::reach {

/// The states that the runs of a machine pass through.
class ReachableStates {
 public:
  /// Searches to the end, or until a stop request.
  ReachableStates(const Machine& machine, const SetOptions& options = {},
                  Checkpoint* checkpoint = nullptr);
  ReachableStates(const ReachableStates&) = delete;
  ReachableStates& operator=(const ReachableStates&) = delete;
  ~ReachableStates() = default;

  [[nodiscard]] StopReason stopped() const { return stopped_; }

  /// After a stop, that of the steps that were finished.
  [[nodiscard]] const Extent& extent() const { return traversal_.recorded(); }

  /// The whole set. Its latches are in the fixed order if there is one, and else in the machine's,
  /// so that any two runs give comparable streams. Where that would cost more than the search did,
  /// they stay as sifting left them.
  StateStream stream(std::span<const std::string> names);

 private:
  Machine machine_;
  Traversal traversal_;
  StopReason stopped_ = StopReason::none;
};

}  // namespace bddstream::reach
