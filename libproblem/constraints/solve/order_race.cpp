#include "libproblem/constraints/solve/order_race.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>

#include "bddstream/context.hpp"
#include "libcompile/effort/resumable.hpp"
#include "libcompile/order/race.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/constraint_graph.hpp"
#include "libproblem/constraints/solve/size_estimate.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Outcome;
using effort::Shortfall;
using effort::Steps;

namespace {

using Build = Conjunction<sbdd::Manager>;

/// The two methods that run in one order.
struct Methods {
  std::string_view order_name;
  tuning::Weights weights;
  bool is_ranked = false;
  effort::Resumable<Trial> search;
  effort::Resumable<Build> build;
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
    const auto turn = [&](Entrant& entrant, Steps steps) {
      const tuning::Weights weights = weights_of(entrant);
      Outcome<> searched = search(entrant, effort::scaled(steps, weights.search));
      if (searched) return searched;
      Outcome<> built = build(entrant, effort::scaled(steps, weights.build));
      return built.is(Shortfall::too_large) ? searched : built;
    };
    race_.start({.first = tuning::kFirstRound, .growth = tuning::kRoundGrowth, .total = effort});
    // The final is over once its favourite is so large that a sweep would be quicker.
    while (!race_.is_over() && (finalist_ == nullptr || !favourite().state.build.is_out())) {
      if (race_.run_round(turn)) return true;
    }
    return false;
  }

  /// In the final, the order whose build is favoured.
  [[nodiscard]] const Entrant& favourite() const {
    return regular_ != nullptr ? *regular_ : race_.leader();
  }

  [[nodiscard]] tuning::Weights weights_of(const Entrant& entrant) const {
    if (finalist_ == nullptr) return entrant.state.weights;
    const tuning::Weights high = regular_ != nullptr ? tuning::kRegularFinal : tuning::kFinal;
    const tuning::Weights low = entrant.state.weights.times(tuning::kAlsoRanFactor);
    return {&entrant == finalist_ ? high.search : low.search,
            &entrant == &favourite() ? high.build : low.build};
  }

  Outcome<> search(Entrant& entrant, Steps steps) const {
    if (steps == 0 || options_.method == Method::memory) return Shortfall::too_large;
    return entrant.state.search.turn(
        [&] { return std::make_unique<Trial>(reorder(part_.problem, entrant.order)); },
        [&](Trial& trial) { return trial.advance(steps); });
  }

  Outcome<> build(Entrant& entrant, Steps steps) {
    if (steps == 0 || options_.method == Method::search) return Shortfall::too_large;
    const auto advance = [&](Build& conjunction) -> Outcome<> {
      Outcome<sbdd::Bdd> function = conjunction.advance(steps);
      if (entrant.state.is_ranked) entrant.progress = conjunction.progress();
      progress_ = std::max(progress_, entrant.progress);
      if (!function) return function.failure();
      built_ = *function;
      return {};
    };
    return entrant.state.build.turn([&] { return start_build(entrant.order); }, advance);
  }

  [[nodiscard]] std::unique_ptr<Build> start_build(const order::Order& order) const {
    Problem problem = with_functions(reorder(part_.problem, order));
    sbdd::Manager manager = problem.manager();
    std::size_t nodes = options_.node_limit;
    if (is_order_open() && !options_.for_slices) {
      nodes =
          std::min(nodes, std::max(tuning::kLeastRacedNodes(), tuning::kWideLevel * order.size()));
    }
    if (options_.method != Method::memory) manager.set_node_limit(nodes);
    manager.set_auto_sift(!is_order_open());
    return std::make_unique<Build>(std::move(problem), manager);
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
  double progress_ = 0;
  sbdd::Bdd built_;
};

}  // namespace

RaceResult race_orders(Part& part, const std::vector<double>& levels, const PlanOptions& options,
                       Steps most_effort) {
  return PartRace(part, options, most_effort).run(levels);
}

}  // namespace bddstream::solve
