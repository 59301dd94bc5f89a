#include "libcompile/effort/fallback.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <new>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::effort {
Steps scaled(Steps steps, double factor) {
  const double product = static_cast<double>(steps) * factor;
  if (steps == kNoStepLimit || product >= 0x1p63) return kNoStepLimit;
  return static_cast<Steps>(std::ceil(product));
}

void Failure::raise() const {
  if (cause) std::rethrow_exception(cause);
  if (shortfall == Shortfall::too_long) throw TooLong();
  throw OverBudget();
}

Failure detail::current_failure() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return {Shortfall::too_large, std::current_exception()};
  } catch (const sbdd::StepLimit&) {
    return {Shortfall::too_long, std::current_exception()};
  } catch (const TooLong&) {
    return {Shortfall::too_long, std::current_exception()};
  }
}

Outcome<> take_turns(std::span<const double> weights, const Schedule& schedule,
                     const std::function<Outcome<>(std::size_t, Steps)>& turn) {
  assert(schedule.first > 0 && schedule.growth > 1);
  auto left = bddstream::detail::consecutive<std::size_t>(weights.size());
  Outcome<> outcome = Shortfall::too_large;
  for (Steps steps = schedule.first; !left.empty(); steps = scaled(steps, schedule.growth)) {
    steps = std::min(steps, schedule.most);
    for (auto next = left.begin(); next != left.end();) {
      throw_if_stop_requested();
      if (left.size() == 1) steps = schedule.most;
      outcome = attempt([&] { return turn(*next, scaled(steps, weights[*next])); });
      if (outcome) return outcome;
      next = outcome.is(Shortfall::too_large) ? left.erase(next) : next + 1;
    }
    if (steps == schedule.most && !left.empty()) return Shortfall::too_long;
  }
  return outcome;
}

ManagerLimits::ManagerLimits(sbdd::Manager manager, Steps steps, std::size_t nodes)
    : manager_(std::move(manager)),
      limits_steps_(steps != kNoStepLimit),
      nodes_before_(manager_.options().node_limit) {
  const Steps done = manager_.steps();
  if (limits_steps_) manager_.set_step_limit(done + std::min(steps, kNoStepLimit - done));
  manager_.set_node_limit(std::min(nodes, nodes_before_));
}

ManagerLimits::~ManagerLimits() {
  if (limits_steps_) manager_.set_step_limit(kNoStepLimit);
  manager_.set_node_limit(nodes_before_);
}

}  // namespace bddstream::effort
