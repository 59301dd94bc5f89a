// Quantifiers. A walk in memory takes all the variables at once, and a sweep takes one. A step of
// the walk costs several requests, though, so sweeps are quicker as long as they do more than copy.

#include <algorithm>

#include "libsweep/kinds/boolean.hpp"
#include "perform.hpp"
#include "tuning.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Var;

namespace {

using detail::function_tuning::kLargeFunction;
using detail::function_tuning::kManySweeps;

std::vector<Level> sorted_levels(const Function& f, std::span<const Var> vars) {
  std::vector<Level> levels = Core::of(f).levels_of(vars);
  std::ranges::sort(levels);
  return levels;
}

std::uint64_t nodes_out_of_memory(const Function& f) {
  const detail::SweptFunction* const out = Core::swept(f);
  return out != nullptr ? out->diagram.size() : 0;
}

template <class BySweep>
Function exists_with(const Function& f, std::span<const Var> vars, const BySweep& by_sweep,
                     bool prefers_memory) {
  const auto in_memory = [&](sbdd::Engine& engine) {
    return engine.and_exists(Core::edge(f), sbdd::kTrue, Core::of(f).graph.cube_of_set(vars));
  };
  return detail::perform({&f}, in_memory, by_sweep, vars.size(), prefers_memory);
}

Function exists_at_once(const Function& f, std::span<const Var> vars) {
  const auto by_sweep = [&] { return exists(Core::diagram(f), sorted_levels(f, vars)); };
  return exists_with(f, vars, by_sweep, vars.size() > kManySweeps);
}

/// Sweeps until the remaining sweeps, if each wastes as much as the last, would cost more than
/// moving the function into memory and walking it once.
Function exists_while_sweeps_pay(const Function& f, std::span<const Var> vars) {
  using namespace detail::function_tuning;
  Core& core = Core::of(f);
  bool is_finished = true;
  const auto by_sweep = [&] {
    const sweep::Diagram whole = Core::diagram(f);
    Core::SweepCounts before = core.sweep_counts();
    const auto goes_on = [&](std::uint64_t nodes, std::size_t levels_left) {
      const std::int64_t waste = core.waste_since(std::exchange(before, core.sweep_counts()));
      const std::uint64_t to_come = std::max<std::int64_t>(waste, 0) * levels_left;
      return is_finished = levels_left <= kManySweeps || !core.fits_in_memory(nodes) ||
                           to_come <= (kRequestsForAMove + kRequestsForAStep) * nodes;
    };
    return exists(whole, sorted_levels(f, vars), goes_on);
  };
  Function result = exists_with(f, vars, by_sweep, false);
  return is_finished ? std::move(result) : exists_at_once(result, vars);
}

/// `f & g`, unless that takes more than so many steps.
std::optional<Function> conjoin_within(const Function& f, const Function& g, std::uint64_t steps) {
  try {
    const auto allowance = Core::of(f).allow_steps(steps);
    return f & g;
  } catch (const sbdd::StepLimit&) {
    return {};  // If the caller's own limit has been passed, the next operation throws again.
  }
}

}  // namespace

Function exists(const Function& f, std::span<const Var> vars) {
  const std::uint64_t nodes = nodes_out_of_memory(f);
  const bool is_cheap_to_move = nodes > 0 && nodes <= kLargeFunction;
  return vars.size() <= kManySweeps || is_cheap_to_move ? exists_at_once(f, vars)
                                                        : exists_while_sweeps_pay(f, vars);
}

Function forall(const Function& f, std::span<const Var> vars) {
  return Core::with_sign(exists(~f, vars), true);
}

/// A walk never builds the conjunction, which may be far larger than the operands and the result.
Function and_exists(const Function& f, const Function& g, std::span<const Var> vars) {
  const bool prefers_memory = vars.size() + 1 > kManySweeps;
  const std::uint64_t nodes = nodes_out_of_memory(f) + nodes_out_of_memory(g);
  if (prefers_memory && nodes > kLargeFunction && Core::of(f).fits_in_memory(nodes)) {
    if (const auto both = conjoin_within(f, g, detail::function_tuning::kModestGrowth * nodes)) {
      return exists(*both, vars);
    }
  }
  return detail::perform(
      {&f, &g},
      [&](sbdd::Engine& engine) {
        return engine.and_exists(Core::edge(f), Core::edge(g), Core::of(f).graph.cube_of_set(vars));
      },
      [&] { return and_exists(Core::diagram(f), Core::diagram(g), sorted_levels(f, vars)); },
      vars.size() + 1, prefers_memory);
}

}  // namespace bddstream
