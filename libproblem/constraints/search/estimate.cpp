#include "libproblem/constraints/search/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "bddstream/detail/random.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::solve {
namespace {

/// The weight of a branch in a random probe. A branch that settles many variables has a small
/// subtree. An even choice would almost never reach the later alternatives of a "one of n", and
/// they would be missing from most estimates.
double branch_weight(State& state, Var var, bool value, std::uint64_t& work) {
  const State::Mark mark = state.mark();
  const bool possible = state.decide(var, value);
  const std::uint32_t settled = std::max(state.just_settled(), 1U);
  state.undo(mark);
  work += settled;
  return possible ? 1 / std::sqrt(settled) : 0;
}

Estimate descend_at_random(State& state, Var var, detail::Random& random,
                           std::uint64_t& decisions) {
  double steps = 1;
  double weight = 1;
  for (std::uint64_t work = 0; work < tuning::kLongestProbe && steps < tuning::kHugeTree; ++var) {
    var = state.next_stop(var);
    if (var == state.compiled().variables) break;
    steps += weight;
    ++decisions;
    const double low = branch_weight(state, var, false, work);
    const double high = branch_weight(state, var, true, work);
    if (low + high == 0) return {steps, 1};
    const bool value = random.uniform() * (low + high) >= low;
    weight *= (low + high) / (value ? high : low);
    state.decide(var, value);
  }
  return {steps, 0};
}

}  // namespace

Estimate estimate(State& state, PathView prefix, unsigned probes) {
  if (!state.follow(prefix)) return {};
  std::uint64_t seed = 1;
  for (Var var = 0; var < prefix.length; ++var) seed = stable_hash(seed, prefix[var] ? 2 : 1);
  detail::Random random(seed);
  const State::Mark start = state.mark();
  const std::uint64_t writes_before = state.writes();
  std::uint64_t decisions = 1;
  Estimate sum{0, 0};
  for (unsigned i = 0; i < probes; ++i) {
    throw_if_stop_requested();
    const Estimate one = descend_at_random(state, prefix.length, random, decisions);
    sum = {sum.steps + one.steps, sum.dead_ends + one.dead_ends};
    state.undo(start);
  }
  const double steps = sum.steps / probes;
  // A probe tries both values, as the search does, and then takes one of them again.
  const double writes = 2.0 / 3 * static_cast<double>(state.writes() - writes_before) /
                        static_cast<double>(decisions);
  return {steps, sum.dead_ends / probes,
          steps * (tuning::kStepsPerDecision + writes / tuning::kWritesPerStep)};
}

bool extend_to_fork(State& state, Path& path) {
  if (!state.follow(path.view())) return false;
  std::uint64_t work = 0;
  const Var shown = state.compiled().shown_variables;
  for (Var var = state.next_stop(path.length); var < shown; var = state.next_stop(var + 1)) {
    const bool low = branch_weight(state, var, false, work) > 0;
    const bool high = branch_weight(state, var, true, work) > 0;
    if (low && high) {
      path = state.path(var);
      return true;
    }
    if (!state.decide(var, high)) break;
  }
  return false;
}

/// Every choice depends on the path and on `count` alone, so all slices see one and the same tree.
Path find_cut(const CompiledProblem& compiled, std::uint64_t index, std::uint64_t count) {
  const double precision = 1 / (128 * static_cast<double>(count));

  State state(compiled);
  Path path;
  double target = static_cast<double>(index) / static_cast<double>(count);
  double share = 1;
  const double slice_steps = estimate(state, path.view(), 32).steps / static_cast<double>(count);
  for (unsigned forks = 0; forks < tuning::kMostForksToCut && share > precision; ++forks) {
    if (!extend_to_fork(state, path)) break;
    const double probes = std::min(slice_steps / tuning::kStepsPerProbe, 512.0) * std::sqrt(share);
    const auto steps = [&](bool value) {
      return estimate(state, path.then(value).view(), 32 + static_cast<unsigned>(probes)).steps;
    };
    const double low_steps = steps(false);
    const double low_share = share * low_steps / (low_steps + steps(true));
    const bool value = target >= low_share;
    if (value) target -= low_share;
    share = value ? share - low_share : low_share;
    path = path.then(value);
  }
  return path;
}

}  // namespace bddstream::solve
