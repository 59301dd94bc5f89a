#include "libproblem/constraints/solve/conjunction.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>
#include <utility>

#include "bddstream/detail/cardinality.hpp"
#include "bddstream/function.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using sbdd::Bdd;

namespace {

std::vector<std::size_t> sequence_for(const Problem& problem, const detail::Lists<Var>& scopes,
                                      Schedule schedule) {
  const auto key = [&](std::size_t i) -> std::pair<Var, Var> {
    if (scopes[i].empty()) return {0, 0};
    const Var height = problem.variables() - scopes[i].front();
    if (schedule == Schedule::bottom_up) return {0, height};
    const bool counts = i < problem.cardinalities() && problem.cardinality(i).least > 1 &&
                        problem.cardinality(i).least + 1 < scopes[i].size();
    return {counts ? 0 : 1 + scopes[i].back() - scopes[i].front(), height};
  };
  std::vector<std::size_t> sequence(scopes.size());
  std::iota(sequence.rbegin(), sequence.rend(), 0);
  std::ranges::stable_sort(sequence, {}, key);
  return sequence;
}

detail::Lists<Var> hidden_finished_by(const Problem& problem, const detail::Lists<Var>& scopes,
                                      const std::vector<std::size_t>& sequence) {
  std::vector<std::size_t> last_step(problem.variables(), SIZE_MAX);
  for (std::size_t step = 0; step < sequence.size(); ++step) {
    for (const Var var : scopes[sequence[step]]) last_step[var] = step;
  }
  return {sequence.size(), [&](auto add) {
            for (Var var = 0; var < problem.variables(); ++var) {
              if (problem.levels[var] != kHidden || last_step[var] == SIZE_MAX) continue;
              add(last_step[var], var);
            }
          }};
}

sbdd::Manager memory_of(const sbdd::Manager& manager) {
  return manager;
}
sbdd::Manager memory_of(const FunctionManager& manager) {
  return manager.in_memory();
}

Bdd value_in(const sbdd::Manager& /*manager*/, const Bdd& function) {
  return function;
}
Function value_in(const FunctionManager& manager, const Bdd& function) {
  return manager.adopt(function);
}

effort::Steps sum(effort::Steps a, effort::Steps b) {
  return a + std::min(b, effort::kNoStepLimit - a);
}

}  // namespace

template <class Manager>
Conjunction<Manager>::Conjunction(Problem problem, Manager manager, Schedule schedule)
    : problem_(std::move(problem)),
      manager_(std::move(manager)),
      result_(manager_.constant(true)),
      allowed_(manager_.steps()) {
  assert(problem_.parities.empty() && problem_.relations.empty());
  const detail::Lists<Var> scopes = problem_.scopes();
  sequence_ = sequence_for(problem_, scopes, schedule);
  for (const std::size_t i : sequence_) tops_.push_back(scopes[i].empty() ? 0 : scopes[i][0]);
  finished_ = hidden_finished_by(problem_, scopes, sequence_);
}

template <class Manager>
auto Conjunction<Manager>::advance(effort::Steps steps) -> effort::Outcome<Value> {
  allowed_ = sum(allowed_, steps);
  manager_.set_step_limit(sum(allowed_, allowed_));
  auto outcome = effort::attempt([&] {
    while (done_ < sequence_.size() && !result_.is_false()) {
      if (manager_.steps() > allowed_) throw effort::TooLong();
      add_cluster();
    }
    return result_;
  });
  manager_.set_step_limit(effort::kNoStepLimit);
  return outcome;
}

template <class Manager>
double Conjunction<Manager>::progress() const {
  return static_cast<double>(done_) / static_cast<double>(sequence_.size() + 1);
}

/// Constraints that start at one variable mostly share a part, so a cluster takes many more of
/// those. Its size is checked at doubling intervals, which keeps the checks linear.
template <class Manager>
void Conjunction<Manager>::add_cluster() {
  Bdd cluster = memory_of(manager_).constant(true);
  std::vector<Var> finished;
  std::size_t end = done_;
  for (bool has_room = true; has_room && end < sequence_.size();) {
    throw_if_stop_requested();
    const Bdd next = constraint(sequence_[end]);
    if (end > done_ && sequence_[end] >= problem_.cardinalities() &&
        node_count(next) > tuning::kClusterNodes)
      break;
    cluster &= next;
    finished.insert(finished.end(), finished_[end].begin(), finished_[end].end());
    ++end;
    if (end < sequence_.size() && tops_[end] != tops_[end - 1]) {
      has_room = node_count(cluster) < tuning::kClusterNodes;
    } else if (std::has_single_bit(end - done_) || sequence_[end - 1] >= problem_.cardinalities()) {
      has_room = node_count(cluster) < tuning::kClusterNodesAtOneLevel;
    }
  }
  const Value operand = value_in(manager_, cluster);
  result_ = finished.empty() ? result_ & operand : and_exists(result_, operand, finished);
  done_ = end;
}

template <class Manager>
Bdd Conjunction<Manager>::constraint(std::size_t index) const {
  const sbdd::Manager memory = memory_of(manager_);
  if (index >= problem_.cardinalities()) {
    const Bdd& function = problem_.functions[index - problem_.cardinalities()];
    if (function.manager() == memory) return function;
    return FlatGraph(function).stacked_on(memory.constant(true), function.manager().order());
  }
  const Cardinality bound = problem_.cardinality(index);
  const auto choose = [&](std::size_t i, const Bdd& then, const Bdd& otherwise) {
    return ite(function_of(memory, bound.literals[i]), then, otherwise);
  };
  return detail::cardinality(bound.literals.size(), bound.least, SIZE_MAX, memory.constant(false),
                             memory.constant(true), choose);
}

template class Conjunction<sbdd::Manager>;
template class Conjunction<FunctionManager>;

Problem conjoin_in_memory(const Problem& problem) {
  return solved_as(problem, *Conjunction(problem, problem.manager()).advance(effort::kNoStepLimit));
}

Problem solved_as(const Problem& problem, Bdd function) {
  Problem result(problem.levels);
  result.functions.push_back(std::move(function));
  return result;
}

}  // namespace bddstream::solve
