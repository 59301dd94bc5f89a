#include "libproblem/constraints/solve/plan.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "bddstream/detail/shares.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/constraint_graph.hpp"
#include "libproblem/constraints/solve/method_race.hpp"
#include "libproblem/constraints/solve/order_race.hpp"
#include "libproblem/constraints/solve/size_estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Outcome;
using effort::Shortfall;
using effort::Steps;

namespace {

/// If memory is too short to simplify the problem, it stays as it is.
Preprocessed preprocessed_in_order(const Problem& problem) {
  return effort::fall_back([&] { return preprocess(problem, false); },
                           [&] { return Preprocessed{problem}; });
}

/// Some parts may have been built and others only searched. The search reads a large graph far more
/// slowly than it was built, so if there is one, the searched parts are built too.
void build_the_rest_if_cheaper(Parts& parts) {
  const auto is_large = [](const Part& part) {
    return part.graph && part.graph->nodes.size() > tuning::kLargestSearchedGraph;
  };
  if (std::ranges::none_of(parts.parts, is_large)) return;
  for (Part& part : parts.parts) {
    if (!part.graph && !effort::attempt([&] { part.build_by_search(); })) return;
  }
}

/// Reordered variables still have their old levels. This assigns the same set of levels again, in
/// the new order, and moves the source numbers with them.
void settle_levels(Problem& problem, std::vector<std::uint32_t>& numbers) {
  std::vector<Level> vacant = problem.levels;
  std::erase(vacant, kHidden);
  std::ranges::sort(vacant, std::greater());
  const auto old_numbers = numbers;
  for (Level& level : problem.levels) {
    if (level == kHidden) continue;
    numbers[vacant.back() - 1] = old_numbers[level - 1];
    level = vacant.back();
    vacant.pop_back();
  }
}

class Planner {
 public:
  explicit Planner(const PlanOptions& options)
      : options_(options), order_name_(name_of(options.ordering)) {}

  Plan plan(const Problem& problem) {
    if (auto easy = effort::attempt([&] { return large_but_easy(problem); }))
      return *std::move(easy);
    const bool may_sift = options_.sift && may_use(Method::memory);
    if (options_.ordering != Ordering::automatic && !may_sift) return in_order(problem);
    return effort::fall_back([&] { return in_any_order(problem); },
                             [&] { return in_order(problem); });
  }

 private:
  [[nodiscard]] bool may_use(Method method) const {
    return options_.method == method || options_.method == Method::automatic;
  }

  [[nodiscard]] Plan made(const char* how, Problem problem) const {
    const bool is_open = order_name_ == name_of(Ordering::automatic);
    return {std::move(problem), how + std::string(is_open ? "input" : order_name_) + " order"};
  }
  [[nodiscard]] Plan searching(const Problem& problem) const {
    return made("searching in ", for_search(problem));
  }
  [[nodiscard]] Plan built(Problem problem) const {
    return made("built in memory in ", std::move(problem));
  }

  /// Simplifying and ordering a large problem can take ten times as long as solving it. So each
  /// method first gets about as long as the reading took, in the order that the problem has.
  [[nodiscard]] Outcome<Plan> large_but_easy(const Problem& problem) const {
    const bool asks_to_sift = options_.sift && options_.ordering != Ordering::automatic;
    if (options_.method != Method::automatic || asks_to_sift || problem.whole ||
        !problem.relations.empty() || problem.literals() < tuning::kLargeProblem) {
      return Shortfall::too_long;
    }
    const Steps steps = problem.literals() + tuning::kEasyEffortPerLevel * problem.variables();
    if (effort::attempt([&] { return Trial(problem).advance(steps); })) return searching(problem);
    return built_within(with_functions(problem), steps);
  }

  Outcome<Plan> in_any_order(const Problem& problem) {
    if (may_use(Method::search) && problem.relations.empty()) {
      const SizeEstimate size(problem);
      if (size.is_quick()) return searching(problem);
      if (size.is_fruitful() && is_denser_than(problem, tuning::kWidestTight)) {
        return searching_dense(problem, size);
      }
    }
    return by_parts(problem);
  }

  /// Only the search has a chance, and its first solutions should not wait for a costly order.
  Plan searching_dense(const Problem& problem, const SizeEstimate& size) {
    if (options_.ordering != Ordering::automatic) return searching(problem);
    const Problem other = reorder(problem, named_order(problem, Ordering::min_cut));
    if (size.holds_against(SizeEstimate(other))) return searching(problem);
    order_name_ = name_of(Ordering::min_cut);
    return searching(other);
  }

  /// Each part is raced by itself. Once one part fails to end, the later ones get only enough
  /// effort to find an order.
  Outcome<Plan> by_parts(const Problem& problem) {
    const Preprocessed simple = preprocess(problem, true);
    is_undecided_ = simple.is_undecided;
    Parts parts(simple, tuning::kSmallestRacedPart);
    bool all_ended = true;
    std::size_t largest = 0;
    for (Part& part : parts.parts) {
      const Steps effort = all_ended ? tuning::kEffortForOrders() : tuning::kEffortIfHopeless();
      RaceResult result = race_orders(part, parts.levels_of(part), options_, effort);
      if (part.graph && part.graph->root == 0) {
        return built(solved_as(problem, problem.manager().constant(false)));
      }
      all_ended = all_ended && result.has_ended;
      if (part.vars.size() <= largest || options_.ordering != Ordering::automatic) continue;
      largest = part.vars.size();
      order_name_ = result.order_name;
      is_regular_ = result.is_regular;
    }
    return from_parts(parts, all_ended);
  }

  Outcome<Plan> from_parts(Parts& parts, bool all_ended) {
    if (all_ended && may_use(Method::memory)) build_the_rest_if_cheaper(parts);
    const bool all_built =
        std::ranges::all_of(parts.parts, [](auto& part) { return part.graph.has_value(); });
    if (all_built && may_use(Method::memory)) {
      auto whole = effort::attempt([&] { return conjoin_in_memory(parts.joined_with_graphs()); });
      if (whole) return built(*std::move(whole));
    }
    if (options_.ordering != Ordering::automatic) return Shortfall::too_large;
    if (options_.method == Method::search || (all_ended && !all_built && may_use(Method::search))) {
      return searching(parts.joined_with_graphs());
    }
    return by_method(parts.joined());
  }

  Plan in_order(const Problem& problem) {
    if (options_.method == Method::search) return searching(problem);
    if (options_.method == Method::automatic) {
      if (auto easy = effort::attempt([&] { return built_at_once(problem); }))
        return *std::move(easy);
      const SizeEstimate size(problem);
      const bool counts =
          problem.without_clauses().cardinalities() > 0;  // Simplifying does little then.
      if (size.is_quick() || (counts && effort_for(problem, size) == 0)) return searching(problem);
    }
    const Preprocessed simple = preprocessed_in_order(problem);
    is_undecided_ = simple.is_undecided;
    return by_method(simple.problem);
  }

  /// Most problems take a few steps for each of their literals and nodes, and need no thought.
  [[nodiscard]] Outcome<Plan> built_at_once(const Problem& problem) const {
    if (problem.whole) return Shortfall::too_large;
    const Problem lowered = with_functions(problem);
    const Steps size = lowered.scopes().total_items() + node_count(lowered.functions);
    return built_within(lowered, tuning::kEasyEffortPerItem * size);
  }

  [[nodiscard]] Outcome<Plan> built_within(const Problem& lowered, Steps steps) const {
    const sbdd::Manager manager = lowered.manager();
    const effort::ManagerLimits limits(manager, effort::kNoStepLimit, options_.node_limit);
    auto function = Conjunction(lowered, manager).advance(steps);
    return function ? Outcome(built(solved_as(lowered, *function))) : function.failure();
  }

  /// For a problem that is simplified and in its order.
  Plan by_method(const Problem& problem) {
    if (options_.method == Method::memory) return built(conjoin_in_memory(with_functions(problem)));
    if (options_.method == Method::sweep) {
      Plan plan = made("sweeping in ", options_.for_slices ? for_search(problem) : problem);
      plan.sweep = FunctionOptions{.always_sweep = true, .threads = options_.threads};
      return plan;
    }
    const SizeEstimate size(problem);
    const Entrants entrants{.functions = {.threads = options_.threads},
                            .is_tight = size.is_tight(),
                            .search_weight = search_weight(size)};
    const Steps effort = effort_for(problem, size);
    if (effort == 0) return searching(problem);
    Outcome<Function> function = race_methods(problem, entrants, effort);
    if (!function || function->empty()) return searching(problem);
    return options_.for_slices ? sliceable(problem, *function) : swept(problem, *function);
  }

  [[nodiscard]] double search_weight(const SizeEstimate& size) const {
    if (is_undecided_) return tuning::kUndecidedWeight;
    if (size.is_tight()) return tuning::kOutsiderWeight;
    return is_regular_ ? tuning::kRegularFinal.search : 1;
  }

  [[nodiscard]] Steps effort_for(const Problem& problem, const SizeEstimate& size) const {
    if (size.is_quick()) return 0;
    const int width = problem.whole ? 0 : width_in_bits(problem);
    if (width > tuning::kFeasibleWidth && size.is_endless() && options_.on_poor_order) {
      options_.on_poor_order();
    }
    const Steps worth = problem.whole ? tuning::kEffortIfCut : size.effort(width);
    const Steps bytes = std::min(options_.size_limit, worth);
    const Steps patience = options_.for_slices
                               ? tuning::kEffortIfUnlikely
                               : tuning::kEffortIfHopeless + tuning::kEffortPerByte * bytes;
    return std::min(worth, patience);
  }

  [[nodiscard]] Plan swept(const Problem& problem, const Function& function) const {
    const bool in_memory = function.manager().statistics().sweeps == 0;
    Plan plan = made(in_memory ? "built in memory in " : "swept in ", Problem(problem.levels));
    plan.function = function;
    return plan;
  }

  /// Slices are cut by walking the function, which must then fit in memory.
  [[nodiscard]] Plan sliceable(const Problem& problem, const Function& function) const {
    const auto copied = [&]() -> Outcome<Plan> {
      const std::optional<sbdd::Bdd> graph = function.to_bdd();
      if (!graph) return Shortfall::too_large;
      const sbdd::Manager manager(problem.variables());
      return built(solved_as(
          problem, FlatGraph(*graph).stacked_on(manager.constant(true), manager.order())));
    };
    return effort::fall_back(copied, [&] { return searching(problem); });
  }

  const PlanOptions& options_;
  std::string_view order_name_;  // This and is_regular_ describe the largest part.
  bool is_regular_ = false;
  bool is_undecided_ = false;
};

}  // namespace

std::size_t default_node_limit() {
  return std::min(share::kCap.count(tuning::kBytesPerNode), tuning::kMostNodes());
}

Plan plan(const Problem& problem, const PlanOptions& options) {
  if (problem.sole_function() != nullptr && options.method != Method::search) {
    return {problem, "built in memory in input order"};
  }
  if (options.ordering == Ordering::input || options.ordering == Ordering::automatic) {
    return Planner(options).plan(problem);
  }
  return Planner(options).plan(reorder(problem, named_order(problem, options.ordering)));
}

Task task_of(Plan plan, std::vector<std::uint32_t> numbers, std::uint32_t variables,
             const std::map<std::uint32_t, std::string>& names) {
  settle_levels(plan.problem, numbers);
  Header header;
  header.vars = numbers.size();
  const bool is_plain =
      numbers.size() == variables && std::ranges::is_sorted(numbers) && names.empty();
  for (Level level = 1; level <= numbers.size() && !is_plain; ++level) {
    header.numbers.emplace_hint(header.numbers.end(), level, numbers[level - 1]);
    const auto named = names.find(numbers[level - 1]);
    if (named != names.end()) header.names[level] = named->second;
  }
  return {std::move(plan), std::move(header)};
}

}  // namespace bddstream::solve
