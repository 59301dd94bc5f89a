#include "libproblem/fault_tree/cut_sets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bddstream/context.hpp"

namespace bddstream::fault_tree {
namespace {

/// Minus the binary logarithm, and a large number for a probability of 0.
double surprise_of(WideFloat probability) {
  constexpr double kImpossible = 1e6;
  constexpr int kStep = 512;
  if (probability.is_zero()) return kImpossible;
  double bits = 0;
  for (; probability < WideFloat(std::ldexp(1, -kStep)); bits += kStep)
    probability *= WideFloat(std::ldexp(1, kStep));
  return bits - std::log2(probability.to_double());
}

}  // namespace

// A module is false when nothing occurs, so a minimal set of the whole takes one minimal set from
// each module that it needs, and nothing from the others.
CutSets::CutSets(Analysis& analysis, const CutSetLimits& limits)
    : analysis_(analysis), limits_(limits) {
  const Phase phase("finding the minimal cut sets");
  const std::span<const Analysis::Solution> modules = analysis.solutions();
  std::vector<ItemSet> vars(modules.size());
  number_parts(modules.size() - 1, vars);
  const FunctionManager manager(parts_.size(), {.threads = 1});
  const auto solve = [&](std::size_t module) {
    const StoredBdd& bdd = modules[module].bdd;
    return detail::minimal_solutions(manager, analysis.archive(), bdd.root, bdd.before,
                                     vars[module], modules[module].is_monotone);
  };
  for (sbdd::Var var = parts_.size(); var-- > 0;) {
    if (!is_module(parts_[var])) continue;
    const std::size_t module = module_of(parts_[var]);
    modules_.push_back({var, vars[module].back(), solve(module)});
  }
  top_ = solve(modules.size() - 1);
  if (limits.least_probability > 0) flatten();
}

/// The parts of a module get the variables right after its own, as a nested family needs them.
void CutSets::number_parts(std::size_t module, std::vector<ItemSet>& vars) {
  assert(vars[module].empty());
  for (const Part part : analysis_.solutions()[module].parts) {
    vars[module].push_back(parts_.size());
    parts_.push_back(part);
    if (is_module(part)) number_parts(module_of(part), vars);
  }
}

std::vector<mpz_class> CutSets::count_by_order() {
  const Phase phase("counting the minimal cut sets");
  std::vector<mpz_class> counts = detail::count_by_size(top_, modules_);
  if (const auto most = limits_.most_events; most && counts.size() > *most)
    counts.resize(*most + 1);
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
  return counts;
}

std::vector<double> CutSets::surprises() const {
  std::vector<double> costs;
  for (const Part part : parts_) {
    costs.push_back(is_module(part) ? 0 : surprise_of(analysis_.chance(part)[1]));
  }
  return costs;
}

void CutSets::flatten() {
  if (std::exchange(is_flat_, true)) return;
  top_ = detail::flatten(top_, modules_);
  modules_.clear();
  if (const auto most = limits_.most_events) top_ = with_size(top_, 0, *most);
  if (limits_.least_probability > 0) {
    // A product that equals the cut-off must not fall to the rounding of its logarithms.
    constexpr double kRounding = 1e-10;
    top_ = cost_at_most(top_, surprises(), kRounding - std::log2(limits_.least_probability));
  }
}

std::vector<CutSet> CutSets::most_probable(std::uint64_t count) {
  const Phase phase("listing the minimal cut sets");
  flatten();
  std::vector<CutSet> sets;
  const SetSequence next = cheapest_sets(top_, surprises(), count);
  while (const std::optional<ItemSet> vars = next()) {
    CutSet& set = sets.emplace_back(CutSet{{}, WideFloat(1.0)});
    for (const sbdd::Var var : *vars) {
      set.events.push_back(analysis_.events()[parts_[var]]);
      set.probability *= analysis_.chance(parts_[var])[1];
    }
    std::ranges::sort(set.events);
  }
  return sets;
}

}  // namespace bddstream::fault_tree
