#include "libproblem/reach/reachable.hpp"

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

ReachableStates::ReachableStates(const Machine& machine, const SetOptions& options,
                                 Checkpoint* checkpoint)
    : machine_(without_properties(machine)),
      traversal_(machine_, Direction::forward, options, checkpoint, "reached") {
  const Phase phase("forward", [&] { return traversal_.status(); });
  try {
    while (traversal_.advance()) {
    }
    traversal_.record();
  } catch (const Stopped& stopped) {
    // Only steps that took little work can be unrecorded, so this does not hold up the stop.
    stopped_ = stopped.reason();
    const StopReason request = stop_requested();
    request_stop(StopReason::none);
    if (request != StopReason::none) traversal_.record();
    request_stop(request);
  }
}

StateStream ReachableStates::stream(std::span<const std::string> names) {
  const StateSpace& space = traversal_.space();
  const Function& states = traversal_.explored().states;
  FunctionManager manager = space.manager();
  manager.set_auto_sift(false);
  if (!space.has_fixed_order()) {
    const Phase phase("reordering");
    auto order = detail::consecutive<std::size_t>(machine_.latches().size());
    manager.set_step_limit(2 * manager.steps() + tuning::kStepsToReorder);
    auto reordered = effort::attempt([&] { return StateStream(space, names, states, order); });
    manager.set_step_limit(sbdd::kNoStepLimit);
    if (reordered) return *std::move(reordered);
  }
  return {space, names, states};
}

}  // namespace bddstream::reach
