#include "libproblem/constraints/solve/order_race.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>

#include "bddstream/context.hpp"
#include "libcompile/order/race.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/constraint_graph.hpp"
#include "libproblem/constraints/solve/size_estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Shortfall;
using effort::Steps;

namespace {

/// The two methods that run in one order. Each is made at its first turn, and dropped for good when
/// it is too large.
struct Methods {
  std::string_view order_name;
  tuning::Weights weights;
  bool is_ranked = false;
  std::unique_ptr<Trial> search;
  std::unique_ptr<Conjunction<sbdd::Manager>> build;
  bool search_is_out = false;
  bool build_is_out = false;
};

class PartRace {
 public:
  PartRace(Part& part, const PlanOptions& options, Steps most_effort)
      : part_(part), options_(options), most_effort_(most_effort) {}

  RaceResult run(const std::vector<double>& levels) {
    const Phase phase("trying orders", [&] {
      return "the best has " + std::to_string(static_cast<int>(100 * progress_)) +
             "% of the constraints";
    });
    const bool has_ended = is_order_open() ? race_all(levels) : race_input();
    const Entrant& chosen = has_ended || for_search_ == nullptr ? race_.leader() : *for_search_;
    RaceResult result{has_ended, chosen.state.order_name, &chosen == regular_};
    part_.reorder(chosen.order);
    race_ = {};
    if (!built_.empty()) result.has_ended = keep_built();
    return result;
  }

 private:
  using Entrant = order::Race<Methods>::Entrant;

  /// Any seeds would do, but others would change the order in which users get their streams.
  static constexpr std::uint64_t kNarrowSeed = 2;

  [[nodiscard]] bool is_order_open() const { return options_.ordering == Ordering::automatic; }

  [[nodiscard]] Steps at_most(Steps effort) const {
    return options_.method == Method::memory ? effort::kNoStepLimit
                                             : std::min(effort, most_effort_);
  }

  /// Cheap orders are not ranked: they leave the hard constraints to the end, so their progress
  /// says little.
  Entrant& enter(std::string_view name, order::Order order, tuning::Weights weights,
                 bool is_ranked = true) {
    Entrant& entrant = race_.enter(std::move(order));
    Methods& methods = entrant.state;
    if (methods.order_name.empty()) methods.order_name = name;
    methods.is_ranked = methods.is_ranked || is_ranked;
    methods.weights = {std::max(methods.weights.search, weights.search),
                       std::max(methods.weights.build, weights.build)};
    return entrant;
  }

  Entrant& enter_input(tuning::Weights weights, bool is_ranked = true) {
    return enter("input", order::identity_order(part_.vars.size()), weights, is_ranked);
  }

  bool race_input() {
    enter_input({.build = 1});
    return run_rounds(at_most(SizeEstimate(part_.problem).effort(0)));
  }

  /// The race has three stages. The cheap orders get a moment, in which most parts end. Then all
  /// orders run a heat, and a final favours the build that has come furthest.
  bool race_all(const std::vector<double>& levels) {
    order::Hypergraph graph = factored_graph(part_.problem);
    graph.levels = levels;
    const bool must_search = options_.method == Method::search;
    const tuning::Weights cheap{must_search ? tuning::kCheapWeight : 0, tuning::kCheapWeight};
    enter("tree", tree_order(graph), cheap, false);
    Entrant& input = enter_input(cheap, false);
    enter("force", named_order(part_.problem, Ordering::force), {tuning::kCheapWeight}, false);
    if (run_rounds(tuning::kEasyEffortPerPin * graph.edges.total_items())) return true;

    Entrant& narrow = enter("multilevel", multilevel_order(graph, kNarrowSeed, tuning::kTries), {});
    const Problem narrowed = reorder(part_.problem, narrow.order);
    const SizeEstimate size(narrowed);
    if (size.is_tight() || must_search) for_search_ = &narrow;
    if (size.is_tight() && SizeEstimate(part_.problem).holds_against(size)) for_search_ = &input;
    const int width = width_in_bits(narrowed);
    const Steps effort = at_most(size.effort(width));
    if (effort == 0 && size.is_tight()) return false;

    enter_own_order(size.is_tight() ? 0 : width);
    enter_found_orders(narrow, graph);
    if (run_rounds(tuning::kEffortIfHopeless)) return true;
    finalist_ = regular_ != nullptr ? regular_ : &narrow;
    return effort > tuning::kEffortIfHopeless && run_rounds(effort);
  }

  /// A generated file is mostly numbered row by row, or step by step. That regular order beats a
  /// found one of the same width. Where solutions are rare, widths say little, and `rival_width` is
  /// 0.
  void enter_own_order(int rival_width) {
    const int width = width_in_bits(part_.problem);
    if (width >= tuning::kNearlyAsNarrow * rival_width) {
      enter_input({.search = tuning::kCheapWeight}, false);
      return;
    }
    Entrant& own = enter_input(tuning::kNarrowOrder);
    if (width <= rival_width) for_search_ = regular_ = &own;
  }

  void enter_found_orders(const Entrant& narrow, const order::Hypergraph& graph) {
    const double weight = regular_ != nullptr ? tuning::kOutsiderWeight : 1;
    enter("multilevel", narrow.order, tuning::kNarrowOrder.times(weight));
    enter("multilevel", order::reversed(narrow.order), tuning::kReversedOrder.times(weight));
    for (std::uint64_t seed = kNarrowSeed; const std::size_t degree : tuning::kHubDegrees) {
      if (hub_density(part_.problem, degree) < tuning::kLeastHubDensity) continue;
      order::Hypergraph with_hubs = factored_graph(part_.problem, degree);
      with_hubs.levels = graph.levels;
      enter("multilevel", multilevel_order(with_hubs, seed += 2, tuning::kTries),
            tuning::kHubOrder.times(weight));
    }
    if (graph.edges.total_items() <= tuning::kMostBisectedPins) {
      enter("mincut", named_order(part_.problem, Ordering::min_cut),
            tuning::kMinCutOrder.times(weight));
    }
  }

  /// Runs longer and longer rounds until a method ends, or one of weight 1 has had `effort` steps.
  bool run_rounds(Steps effort) {
    is_open_ = true;
    for (Steps round = tuning::kFirstRound; effort > 0 && std::exchange(is_open_, false);
         round = effort::scaled(round, tuning::kRoundGrowth)) {
      const Steps steps = std::min(round, effort);
      effort -= steps;
      const Entrant* favourite = regular_ != nullptr ? regular_ : &race_.leader();

      // The final is over once its favourite is so large that a sweep would be quicker.
      if (finalist_ != nullptr && favourite->state.build_is_out) break;
      const auto turn = [&](Entrant& entrant, std::size_t) {
        const tuning::Weights weights = weights_of(entrant, favourite);
        return search(entrant, effort::scaled(steps, weights.search)) ||
               build(entrant, effort::scaled(steps, weights.build));
      };
      if (race_.run_round(turn)) return true;
    }
    return false;
  }

  [[nodiscard]] tuning::Weights weights_of(const Entrant& entrant, const Entrant* favourite) const {
    if (finalist_ == nullptr) return entrant.state.weights;
    const tuning::Weights high = regular_ != nullptr ? tuning::kRegularFinal : tuning::kFinal;
    const tuning::Weights low = entrant.state.weights.times(tuning::kAlsoRanFactor);
    return {&entrant == finalist_ ? high.search : low.search,
            &entrant == favourite ? high.build : low.build};
  }

  bool search(Entrant& entrant, Steps steps) {
    Methods& methods = entrant.state;
    if (steps == 0 || methods.search_is_out || options_.method == Method::memory) return false;
    const effort::Outcome<> end = effort::attempt([&] {
      if (!methods.search) {
        methods.search = std::make_unique<Trial>(reorder(part_.problem, entrant.order));
      }
      return methods.search->advance(steps);
    });
    methods.search_is_out = end.is(Shortfall::too_large);
    if (methods.search_is_out) methods.search.reset();
    is_open_ = is_open_ || !methods.search_is_out;
    return static_cast<bool>(end);
  }

  bool build(Entrant& entrant, Steps steps) {
    Methods& methods = entrant.state;
    if (steps == 0 || methods.build_is_out || options_.method == Method::search) return false;
    auto function = effort::attempt([&] {
      if (!methods.build) methods.build = start_build(entrant.order);
      return methods.build->advance(steps);
    });
    if (methods.build && methods.is_ranked) entrant.progress = methods.build->progress();
    progress_ = std::max(progress_, entrant.progress);
    methods.build_is_out = function.is(Shortfall::too_large);
    if (methods.build_is_out) methods.build.reset();
    is_open_ = is_open_ || !methods.build_is_out;
    if (function) built_ = *function;
    return static_cast<bool>(function);
  }

  std::unique_ptr<Conjunction<sbdd::Manager>> start_build(const order::Order& order) const {
    Problem problem = with_functions(reorder(part_.problem, order));
    sbdd::Manager manager = problem.manager();
    std::size_t nodes = options_.node_limit;
    if (is_order_open() && !options_.for_slices) {
      nodes =
          std::min(nodes, std::max(tuning::kLeastRacedNodes(), tuning::kWideLevel * order.size()));
    }
    if (options_.method != Method::memory) manager.set_node_limit(nodes);
    manager.set_auto_sift(!is_order_open());
    return std::make_unique<Conjunction<sbdd::Manager>>(std::move(problem), manager);
  }

  /// Sifting takes quadratic time, so unless the user asked for it, it gets only a small graph and
  /// a moment. Returns false if there is no room to keep the graph.
  bool keep_built() {
    sbdd::Manager manager = built_.manager();
    assert(manager.variables() == part_.vars.size());
    if (options_.sift && manager.variables() <= tuning::kMostSiftedVariables &&
        (!is_order_open() || node_count(built_) <= tuning::kMostSiftedNodes)) {
      const effort::ManagerLimits limits(
          manager, is_order_open() ? tuning::kSiftSteps : effort::kNoStepLimit);
      manager.sift();
    }
    part_.reorder(manager.order());
    return static_cast<bool>(effort::attempt([&] { part_.graph.emplace(built_); }));
  }

  Part& part_;
  const PlanOptions& options_;
  Steps most_effort_;
  order::Race<Methods> race_;
  const Entrant* regular_ = nullptr;     // The file's own order, if it is the narrowest.
  const Entrant* finalist_ = nullptr;    // In the final, the order whose search is favoured.
  const Entrant* for_search_ = nullptr;  // The order to take if nothing ends, if not the leader's.
  bool is_open_ = true;                  // Whether any method of the last round can go on.
  double progress_ = 0;
  sbdd::Bdd built_;
};

}  // namespace

RaceResult race_orders(Part& part, const std::vector<double>& levels, const PlanOptions& options,
                       Steps most_effort) {
  return PartRace(part, options, most_effort).run(levels);
}

}  // namespace bddstream::solve
