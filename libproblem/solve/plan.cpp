#include "libproblem/solve/plan.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/memory.hpp"
#include "libproblem/search/estimate.hpp"
#include "libproblem/solve/constraint_graph.hpp"
#include "libproblem/solve/in_memory.hpp"

namespace bddstream::solve {

using search::Estimate;
using search::Problem;

namespace {

/// Estimated steps that take a few seconds even if the cache never hits.
constexpr double kQuickSearch = 1e8;

struct Candidate {
  const char* order_name;
  Problem problem;
};

std::vector<Candidate> candidates_for(const Problem& problem, Ordering ordering) {
  constexpr std::size_t kMostPinsForMinCut = 300'000;
  if (ordering == Ordering::input) return {{"input", with_functions(problem)}};
  std::vector<Candidate> candidates;
  const auto add = [&](const char* name, const order::Order& order) {
    candidates.push_back({name, with_functions(reorder(problem, separate_parts(problem, order)))});
  };
  const bool automatic = ordering == Ordering::automatic;
  const order::Hypergraph graph = scope_graph(problem);
  if (graph.edges.size() == 0) return {{"input", with_functions(problem)}};
  const order::Order force = order::force_order(
      graph, separate_parts(problem, order::identity_order(problem.variables())));
  if (automatic) add("input", order::identity_order(problem.variables()));
  if (ordering != Ordering::min_cut) add("force", force);
  if (automatic ? graph.edges.total_items() <= kMostPinsForMinCut : ordering == Ordering::min_cut) {
    add("mincut", order::min_cut_order(graph, force));
  }
  return candidates;
}

/// Where most descents end in a conflict, solutions are rare: propagation prunes well, and the
/// conjunction of only some of the constraints is far larger than the result.
bool is_tight(const Estimate& estimate) {
  return estimate.dead_ends >= 0.5;
}

/// The candidate with the smallest search tree. Estimates are rough, so a later one must be far
/// better than an earlier one.
std::pair<const Candidate*, Estimate> best_for_search(const std::vector<Candidate>& candidates) {
  constexpr unsigned kDescents = 64;
  constexpr double kClearGain = 4;
  std::pair<const Candidate*, Estimate> best{nullptr, {}};
  for (const Candidate& candidate : candidates) {
    const search::CompiledProblem compiled(candidate.problem, candidate.problem.shown_variables());
    search::State state(compiled);
    const Estimate found = estimate(state, search::Path().view(), kDescents);
    if (best.first == nullptr || found.steps * kClearGain < best.second.steps) {
      best = {&candidate, found};
    }
  }
  return best;
}

const Candidate& narrowest(const std::vector<Candidate>& candidates) {
  return *std::ranges::min_element(candidates, {}, [](const Candidate& c) {
    return std::ranges::max(
        order::cut_strengths(scope_graph(c.problem), order::identity_order(c.problem.variables())));
  });
}

Plan searching(const Candidate& candidate) {
  return {candidate.problem, std::string("searching in ") + candidate.order_name + " order"};
}

Plan built(const Candidate& candidate, bool sift, const Effort& effort) {
  sift = sift && candidate.problem.functions.empty();
  return {(sift ? conjoin_with_sifting : conjoin_in_memory)(candidate.problem, effort),
          std::string("built in memory ") + (sift ? "by sifting from " : "in ") +
              candidate.order_name + " order"};
}

/// A build gets little effort where the search is likely to do as well.
Effort effort_for(const Problem& problem, const Estimate& search, const PlanOptions& options) {
  const std::size_t nodes = is_tight(search) || search.steps < kQuickSearch ? 20'000 : 1'000'000;
  const std::size_t size = 8 * problem.variables() + problem.quotas();
  return {std::min(nodes + size, options.node_limit), 50 * (nodes + size), nodes / 10};
}

}  // namespace

std::size_t default_node_limit() {
  constexpr std::size_t kBytesPerNode = 96;  // With a share for its tables and for the writer.
  constexpr std::size_t kMostNodes = 8'000'000;
  return std::min(budget::limit() / kBytesPerNode, kMostNodes);
}

Plan plan(const Problem& problem, const PlanOptions& options) {
  if (problem.sole_function() != nullptr && options.method != Method::search) {
    return {problem, "built in memory in input order"};
  }
  const std::vector<Candidate> candidates = candidates_for(problem, options.ordering);
  if (options.method == Method::memory) return built(narrowest(candidates), options.sift, {});

  const auto [best, search] = best_for_search(candidates);
  if (is_tight(search) && search.steps < kQuickSearch) return searching(*best);
  const Candidate& narrow = narrowest(candidates);
  if (options.method == Method::automatic) {
    try {
      return built(narrow, options.sift, effort_for(problem, search, options));
    } catch (const std::bad_alloc&) {
      // The search needs little memory, and gives its first solutions at once.
    }
  }
  return searching(is_tight(search) ? *best : narrow);
}

}  // namespace bddstream::solve
