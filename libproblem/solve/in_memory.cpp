#include "libproblem/solve/in_memory.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/stop.hpp"
#include "libproblem/solve/counting.hpp"

namespace bddstream::solve {

using search::Lit;
using search::Problem;
using search::Var;
using search::var_of;

namespace {

using sbdd::Bdd;

constexpr Var kSmallestSiftedPart = 8;
constexpr Var kLargestSiftedPart = 4000;

/// Conjoins from the bottom up, so that each step works near the top of the result so far, and
/// quantifies each hidden variable as soon as its last constraint is in.
class Conjoiner {
 public:
  Conjoiner(const Problem& problem, sbdd::Manager manager, const Effort& effort)
      : problem_(problem), manager_(std::move(manager)), effort_(effort) {}
  Conjoiner(const Conjoiner&) = delete;
  Conjoiner& operator=(const Conjoiner&) = delete;
  ~Conjoiner() { manager_.set_node_limit(sbdd::kNoNodeLimit); }

  Bdd run() {
    manager_.set_node_limit(effort_.nodes);
    const std::vector<std::size_t> sequence = bottom_up();
    const common::Lists<Var> finished = hidden_finished_by(sequence);
    Bdd result = manager_.constant(true);
    for (std::size_t step = 0; step < sequence.size() && !result.is_false(); ++step) {
      throw_if_stop_requested();
      const Bdd next = function(sequence[step]);
      result = finished[step].empty() ? result & next : and_exists(result, next, finished[step]);
      if (manager_.statistics().cache_misses > effort_.steps) throw sbdd::NodeLimit();
    }
    return result;
  }

 private:
  // Constraints are numbered through the quotas and on through the functions.
  [[nodiscard]] Bdd function(std::size_t index) const {
    if (index >= problem_.quotas()) return problem_.functions[index - problem_.quotas()];
    const search::Quota quota = problem_.quota(index);
    std::vector<Bdd> operands;
    for (const Lit lit : quota.literals) {
      const Bdd variable = manager_.variable(var_of(lit));
      operands.push_back(search::value_of(lit) ? variable : ~variable);
    }
    return count_between(manager_, quota.least, quota.literals.size(), std::move(operands));
  }

  [[nodiscard]] std::vector<Var> variables_of(std::size_t index) const {
    if (index >= problem_.quotas()) return support(function(index));
    std::vector<Var> vars;
    for (const Lit lit : problem_.quota(index).literals) vars.push_back(var_of(lit));
    return vars;
  }

  [[nodiscard]] std::vector<std::size_t> bottom_up() const {
    std::vector<Var> top;
    for (std::size_t i = 0; i < problem_.quotas(); ++i) {
      const std::span<const Lit> literals = problem_.quota(i).literals;
      top.push_back(literals.empty() ? kConstantLevel : var_of(literals[0]));
    }
    for (const Bdd& f : problem_.functions) top.push_back(f.level() - 1);
    std::vector<std::size_t> sequence(top.size());
    std::iota(sequence.rbegin(), sequence.rend(), 0);
    std::ranges::stable_sort(sequence, std::greater(), [&](std::size_t i) { return top[i]; });
    return sequence;
  }

  [[nodiscard]] common::Lists<Var> hidden_finished_by(
      const std::vector<std::size_t>& sequence) const {
    std::vector<std::size_t> last_step(problem_.variables(), SIZE_MAX);
    if (std::ranges::count(problem_.levels, search::kHidden) > 0) {
      for (std::size_t step = 0; step < sequence.size(); ++step) {
        for (const Var var : variables_of(sequence[step])) last_step[var] = step;
      }
    }
    return {sequence.size(), [&](auto add) {
              for (Var var = 0; var < problem_.variables(); ++var) {
                if (problem_.levels[var] != search::kHidden || last_step[var] == SIZE_MAX) continue;
                add(last_step[var], var);
              }
            }};
  }

  const Problem& problem_;
  sbdd::Manager manager_;
  Effort effort_;
};

/// Consecutive variables that no constraint joins to the others, renumbered from 0.
struct Part {
  Var first = 0;
  bool worth_sifting = false;
  Problem problem = {};
};

/// Runs of parts too small to sift are left as one.
std::vector<Part> parts_of(const Problem& problem) {
  std::vector<Var> reach(problem.variables());
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const std::span<const Lit> literals = problem.quota(i).literals;
    Var& last = reach[var_of(literals.front())];
    last = std::max(last, var_of(literals.back()));
  }
  std::vector<Part> parts;
  std::vector<std::size_t> part_of;
  for (Var first = 0, end = 0; first < problem.variables(); first = end) {
    for (Var last = first; end <= last; ++end) last = std::max(last, reach[end]);
    const bool sift = end - first >= kSmallestSiftedPart && end - first <= kLargestSiftedPart;
    if (sift || parts.empty() || parts.back().worth_sifting) parts.push_back({first, sift});
    std::vector<Level>& levels = parts.back().problem.levels;
    levels.insert(levels.end(), problem.levels.begin() + first, problem.levels.begin() + end);
    part_of.resize(end, parts.size() - 1);
  }
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const search::Quota quota = problem.quota(i);
    Part& part = parts[part_of[var_of(quota.literals[0])]];
    std::vector<Lit> literals(quota.literals.begin(), quota.literals.end());
    for (Lit& lit : literals) lit -= 2 * part.first;
    part.problem.add_quota(quota.least, std::move(literals));
  }
  return parts;
}

/// `upper`, moved down by `offset`, AND `lower`, which lies wholly below it.
Bdd stack_on(const search::FlatGraph& upper, Var offset, const Bdd& lower) {
  const sbdd::Manager manager = lower.manager();
  std::vector<Bdd> copies{manager.constant(false), lower};
  for (const search::FlatGraph::Node& node : std::span(upper.nodes).subspan(2)) {
    copies.push_back(manager.node(offset + node.var, copies[node.child[0]], copies[node.child[1]]));
  }
  return copies[upper.root];
}

}  // namespace

Problem conjoin_in_memory(const Problem& problem, const Effort& effort) {
  Problem result(problem.levels);
  result.functions.push_back(Conjoiner(problem, problem.manager(), effort).run());
  return result;
}

Problem conjoin_with_sifting(const Problem& problem, const Effort& effort) {
  if (problem.has_empty_clause()) return conjoin_in_memory(problem, effort);
  Problem result(problem.levels);
  Bdd whole = result.manager().constant(true);
  std::vector<Part> parts = parts_of(problem);
  for (; !parts.empty(); parts.pop_back()) {
    const Part& part = parts.back();
    sbdd::Manager manager(part.problem.variables(),
                          {.auto_sift = part.worth_sifting, .last_sift = effort.sifted_nodes});
    const Bdd function = Conjoiner(part.problem, manager, effort).run();
    if (part.worth_sifting && manager.live_nodes() <= effort.sifted_nodes) manager.sift();
    Var place = part.first;
    for (const Var var : manager.order()) result.levels[place++] = part.problem.levels[var];
    whole = stack_on(search::FlatGraph(function), part.first, whole);
  }
  result.functions.push_back(whole);
  return result;
}

}  // namespace bddstream::solve
