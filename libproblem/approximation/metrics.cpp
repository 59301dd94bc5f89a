#include "libproblem/approximation/metrics.hpp"

#include <algorithm>

#include "bddstream/context.hpp"
#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libcompile/sat/merge.hpp"
#include "libproblem/approximation/exhaustive.hpp"
#include "libproblem/approximation/tuning.hpp"

namespace bddstream::approximation {
namespace {

/// The sums over all patterns, from the number of solutions of each bit and each pair of bits.
Tally tally_of(std::span<const Function> roots) {
  const FunctionManager manager = roots[0].manager();
  const std::span<const Function> bits = roots.subspan(ErrorNetwork::magnitude);
  Tally tally{.patterns = mpz_class(1) << manager.variables(),
              .wrong = count(roots[ErrorNetwork::nonzero]),
              .worst_input = network::Pattern(manager.variables())};
  Function worst = manager.constant(true);
  for (std::size_t i = bits.size(); i-- > 0;) {
    if (bits[i].is_false()) continue;
    tally.negative += count(bits[i] & roots[ErrorNetwork::negative]) << i;
    for (std::size_t j = 0; j <= i; ++j) tally.add_pair(i, j, count(bits[i] & bits[j]));
    if (const Function with_bit = worst & bits[i]; !with_bit.is_false()) {
      worst = with_bit;
      mpz_setbit(tally.worst.get_mpz_t(), i);
    }
  }
  const auto example = satisfy(worst);
  for (const auto [var, value] : example.value()) tally.worst_input[var] = value;
  return tally;
}

effort::Steps share_of_diagrams(effort::Steps simulation) {
  if (simulation == effort::kNoStepLimit) return simulation;
  return tuning::kShortSimulation + simulation / tuning::kSimulationToDiagrams;
}

/// Each pattern that the tally lacks may have any error that fits so many bits.
Metrics metrics_of(const Tally& tally, std::size_t inputs, std::size_t bits) {
  const mpz_class all = mpz_class(1) << inputs;
  const mpz_class rest = all - tally.patterns;
  const mpz_class largest = (mpz_class(1) << bits) - 1;
  const auto mean = [&](const mpz_class& sum, const mpz_class& least, const mpz_class& most) {
    return Interval{mpq_class(sum + rest * least) / all, mpq_class(sum + rest * most) / all};
  };
  return {.error_rate = mean(tally.wrong, 0, sgn(largest)),
          .mean_error = mean(tally.absolute - 2 * tally.negative, -largest, largest),
          .mean_absolute_error = mean(tally.absolute, 0, largest),
          .mean_squared_error = mean(tally.squared, 0, largest * largest),
          .worst_case_error = {tally.worst, rest == 0 ? tally.worst : largest},
          .worst_input = tally.worst_input};
}

}  // namespace

ErrorAnalysis::ErrorAnalysis(ErrorNetwork error, const network::Netlist& exact, Options options)
    : error_(std::move(error)),
      exact_(exact),
      options_(std::move(options)),
      may_sift_(options_.order.empty()) {}

void ErrorAnalysis::merge_shared_nets() {
  network::Counterexamples examples;
  error_.network = sat::merge_equal_nets(error_.network, tuning::kMergeConflicts, examples).network;
  error_.trim();
}

std::vector<Function> ErrorAnalysis::build_roots(effort::Steps steps) {
  if (options_.order.empty()) {
    options_.order = order::best_starting_order(
        error_.network, {order::bus_order(exact_), order::depth_first_order(exact_)});
  }
  FunctionOptions how;
  how.threads = options_.jobs;
  FunctionManager manager(error_.network.variables, how);
  manager.set_order(options_.order);
  manager.set_auto_sift(may_sift_);
  manager.set_step_limit(steps);
  gates::FunctionEvaluation evaluation(error_.network, manager);
  const Phase phase("building diagrams", [&] {
    return std::to_string(evaluation.gates_done()) + " of " +
           std::to_string(error_.network.gates.size()) + " gates";
  });
  std::vector<Function> roots(error_.network.roots.size());
  for (Function& root : roots) root = evaluation.next_root();
  return roots;
}

Metrics ErrorAnalysis::measure() {
  const std::size_t inputs = error_.network.variables;
  Tally sampled;
  std::optional<ExhaustiveSimulation> simulation(error_);
  const auto simulate = [&] { return simulation->run(options_.jobs); };
  const auto build = [&] { return tally_of(build_roots(share_of_diagrams(simulation->steps()))); };
  try {
    if (simulation->steps() <= tuning::kShortSimulation)
      return metrics_of(simulate(), inputs, error_.bits());
    sampled = worst_of_random_patterns(error_);
    merge_shared_nets();
    simulation.emplace(error_);
    const bool can_simulate = simulation->steps() != effort::kNoStepLimit;
    return metrics_of(can_simulate ? effort::fall_back(build, simulate) : build(), inputs,
                      error_.bits());
  } catch (const Stopped& stop) {
    sampled += simulation->tally();
    Metrics bounds = metrics_of(sampled, inputs, error_.bits());
    bounds.stopped = stop.reason();
    return bounds;
  }
}

Number ErrorAnalysis::error() {
  std::vector<Function> roots = build_roots(effort::kNoStepLimit);
  while (roots.size() > ErrorNetwork::magnitude && roots.back().is_false()) roots.pop_back();
  const Number magnitude =
      word(roots[0].manager(), std::span(roots).subspan(ErrorNetwork::magnitude));
  return ite(roots[ErrorNetwork::negative], -magnitude, magnitude);
}

}  // namespace bddstream::approximation
