#include "libproblem/constraints/solve/solver.hpp"

#include <cassert>

#include "bddstream/sbdd/stream.hpp"
#include "libproblem/constraints/search/estimate.hpp"
#include "libproblem/constraints/search/write_solutions.hpp"
#include "libproblem/constraints/solve/method_race.hpp"

namespace bddstream::solve {
namespace {

/// This is part of the fingerprint that slices share. Raise it with any change to how cuts are
/// found, so that slices from two versions, which would overlap or leave gaps, are never joined.
constexpr std::uint64_t kCutVersion = 1;

/// The problem again, under the compiled names of its variables.
Problem restored(const CompiledProblem& compiled, std::span<const Level> levels,
                 std::span<const Var> shown) {
  Problem problem = compiled.renamed;
  for (std::size_t i = 0; i < shown.size(); ++i) problem.levels[i] = levels[shown[i]];
  const sbdd::Manager manager = problem.manager();
  const std::vector<Var> vars = manager.order();
  for (const auto nodes : compiled.graphs) {
    problem.functions.push_back(FlatGraph(nodes).stacked_on(manager.constant(true), vars));
  }
  return problem;
}

}  // namespace

Solver::Solver(Task task)
    : problem_(std::move(task.plan.problem)),
      function_(std::move(task.plan.function)),
      sweep_(task.plan.sweep),
      shown_(function_.empty() ? problem_.shown_variables() : support(function_)),
      header_(std::move(task.header)) {
  if (shown_.empty() || shown_.size() == header_.vars) return;
  header_.levels.emplace();
  for (const Var var : shown_) header_.levels->push_back(problem_.levels[var]);
}

void Solver::keep_slice(std::uint64_t index, std::uint64_t count) {
  assert(function_.empty() && index >= 1 && index <= count);
  header_.slice = {index, count, std::to_string(stable_hash(problem_.fingerprint(), kCutVersion))};
  const CompiledProblem compiled(problem_, shown_);
  const sbdd::Manager manager = problem_.manager();
  const auto from_cut_on = [&](std::uint64_t cut) {
    sbdd::Bdd later = manager.constant(cut < count);
    if (cut == 0 || cut == count) return later;
    const Path path = find_cut(compiled, cut, count);
    for (Var i = path.length; i-- > 0;) {
      later = path.view()[i] ? manager.node(shown_[i], manager.constant(false), later)
                             : manager.node(shown_[i], later, manager.constant(true));
    }
    return later;
  };
  const sbdd::Bdd range = from_cut_on(index - 1) - from_cut_on(index);
  if (problem_.sole_function() != nullptr) {
    problem_.functions[0] &= range;
  } else {
    problem_.functions.push_back(range);
    problem_.whole = nullptr;
  }
}

Handle Solver::write(Writer& writer, std::uint64_t table, unsigned jobs) {
  if (sweep_) function_ = sweep(problem_, *sweep_);
  if (!function_.empty()) return drive(function_, writer, problem_.levels);
  return write_problem(std::move(problem_), shown_, writer, table, jobs);
}

Handle write_problem(Problem problem, std::span<const Var> shown, Writer& writer,
                     std::uint64_t table, unsigned jobs) {
  const auto swept = [&] { return drive(sweep(problem, {}), writer, problem.levels); };
  if (!problem.functions.empty()) problem.manager().release_memory();
  if (const sbdd::Bdd* function = problem.sole_function()) {
    const auto walk = [&] { return sbdd::drive(*function, writer, problem.levels); };
    return drive_or_sweep(writer, walk, swept);
  }
  // The compiled problem holds all the constraints, and the writer needs the room of the others.
  const CompiledProblem compiled(problem, shown);
  auto whole = std::move(problem.whole);
  problem = Problem(problem.levels);
  problem.whole = std::move(whole);
  const auto walk = [&] { return write_solutions(compiled, search_options(table, jobs), writer); };
  return drive_or_sweep(writer, walk, [&] {
    if (!problem.whole) problem = restored(compiled, problem.levels, shown);
    return swept();
  });
}

}  // namespace bddstream::solve
