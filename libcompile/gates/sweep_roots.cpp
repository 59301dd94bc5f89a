#include "libcompile/gates/sweep_roots.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/gates/tuning.hpp"

namespace bddstream::gates {

using effort::Steps;

std::vector<std::size_t> sweep_roots(
    const network::Network& network, std::span<const double> table_steps, double start_steps,
    const FunctionOptions& options, Steps& steps,
    const std::function<bool(std::size_t, const Function&)>& take) {
  auto roots = detail::consecutive<std::size_t>(network.roots.size());
  std::stable_partition(roots.begin(), roots.end(),
                        [&](std::size_t i) { return std::isinf(table_steps[i]); });
  std::vector<network::Signal> signals;
  signals.reserve(roots.size());
  for (const std::size_t root : roots) signals.push_back(network.roots[root]);
  std::vector<double> tables_from(roots.size() + 1);
  for (std::size_t i = roots.size(); i-- > 0;)
    tables_from[i] = tables_from[i + 1] + table_steps[roots[i]];

  const network::Network sorted = cofactor(network, signals);
  FunctionManager manager(sorted.variables, options);
  FunctionEvaluation evaluation(sorted, manager);
  const Phase phase("sweeping", [&] {
    return "gate " + std::to_string(evaluation.gates_done()) + " of " +
           std::to_string(sorted.gates.size());
  });
  const double part =
      std::isinf(tables_from[0]) ? tuning::kShareAfterWideRoots : tuning::kShareBeforeTables;
  std::size_t done = 0;
  for (double unavoidable = 0; done < roots.size(); ++done) {
    const double share = unavoidable + tables_from[done] * part;
    const double own = std::min(start_steps + table_steps[roots[done]], tuning::kCheapRoot());
    const double limit = std::max(share, static_cast<double>(manager.steps()) + own);
    manager.set_step_limit(limit < static_cast<double>(steps) ? static_cast<Steps>(limit) : steps);
    auto f = effort::attempt([&] { return evaluation.next_root(); });
    manager.set_step_limit(effort::kNoStepLimit);
    if (f.is(effort::Shortfall::too_large) && std::isinf(share)) f.failure().raise();
    if (!f) break;
    if (!take(roots[done], *f)) return {};
    if (std::isinf(share)) unavoidable = static_cast<double>(manager.steps());
  }
  steps -= std::min(steps, manager.steps());
  return {roots.begin() + done, roots.end()};
}

}  // namespace bddstream::gates
