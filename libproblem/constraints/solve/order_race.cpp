#include "libproblem/constraints/solve/order_race.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>

#include "bddstream/context.hpp"
#include "libproblem/constraints/search/trial.hpp"
#include "libproblem/constraints/solve/conjunction.hpp"
#include "libproblem/constraints/solve/constraint_graph.hpp"
#include "libproblem/constraints/solve/method_race.hpp"
#include "libproblem/constraints/solve/outlook.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using effort::Outcome;
using effort::Shortfall;
using effort::Steps;
using order::Order;
using search::Problem;

namespace {

/// An order, which is made only when a method has saved up for it. So a costly one with a small
/// share is made only if the race goes on for long.
struct Candidate {
  std::string name;
  std::function<Order()> make;
  Steps price = 0;
  Order made = {};
  double progress = 0;        ///< Of its build,
  bool is_too_large = false;  ///< and whether that ended so.

  const Order& order() {
    if (made.empty()) made = make();
    return made;
  }

  /// Takes what is still owed out of `steps`, and says whether any are left.
  bool pay(Steps& steps) {
    const Steps paid = made.empty() ? std::min(price, steps) : 0;
    price -= paid;
    steps -= paid;
    return steps > 0;
  }
};

struct Winner {
  Candidate* candidate = nullptr;
  sbdd::Bdd function = {};  ///< Empty after a search.
};

class OrderRace {
 public:
  OrderRace(Part& part, const std::vector<double>& levels, const PlanOptions& options,
            Steps most_effort)
      : part_(part), levels_(levels), options_(options), most_effort_(most_effort) {
    add_candidate("input", 0, [&] { return order::identity_order(part_.vars.size()); });
  }

  RaceResult run(search::Oracle* undecided) {
    const Phase phase("trying orders", [&] {
      return "the best has " + std::to_string(static_cast<int>(100 * furthest().progress)) +
             "% of the constraints";
    });
    if (undecided != nullptr) enter_refuter(*undecided);
    Outcome<Winner> outcome = options_.ordering == Ordering::automatic ? race_all() : race_input();
    portfolio_ = {};
    if (outcome && !outcome->function.empty()) return keep_built(*std::move(outcome));
    Candidate& chosen = outcome ? *outcome->candidate : for_search_ ? *for_search_ : furthest();
    part_.reorder(chosen.order());
    return {static_cast<bool>(outcome), chosen.name, &chosen == regular_};
  }

 private:
  static constexpr std::size_t kCheapOrders = 3;

  Candidate& input() { return candidates_.front(); }

  /// The cheap orders leave all that is hard to the end, so their progress says little.
  Candidate& furthest() {
    if (regular_ != nullptr) return *regular_;
    const auto first = candidates_.begin() + (candidates_.size() > kCheapOrders ? kCheapOrders : 0);
    return *std::ranges::max_element(first, candidates_.end(), {}, &Candidate::progress);
  }

  [[nodiscard]] Steps at_most(Steps effort) const {
    return options_.method == Method::memory ? effort::kNoStepLimit
                                             : std::min(effort, most_effort_);
  }

  Outcome<Winner> race_input() {
    enter(input(), {.build = 1});
    return portfolio_.run(shares_of(at_most(Outlook(part_.problem).effort(0))));
  }

  /// Three rounds: a moment for the orders that cost nothing, in which most parts end; a heat for
  /// all; and a final that favours the build that has got furthest.
  Outcome<Winner> race_all() {
    const order::Hypergraph& graph = add_graph(kNoHubs);
    const Steps pins = graph.edges.total_items();
    Candidate& tree = add_candidate("tree", 0, [&] { return tree_order(graph); });
    const bool must_search = options_.method == Method::search;
    const tuning::Weights cheap{must_search ? tuning::kCheapWeight : 0, tuning::kCheapWeight};
    enter(tree, cheap);
    enter(input(), cheap);
    const auto force = [&] { return named_order(part_.problem, Ordering::force); };
    enter(add_candidate("force", 0, force), {.search = tuning::kCheapWeight});
    if (auto easy = portfolio_.run(shares_of(tuning::kEasyEffortPerPin * pins))) return easy;

    Candidate& narrow = add_multilevel(graph, tuning::kFirstTries);
    const Problem narrowed = reorder(part_.problem, narrow.order());
    const Outlook outlook(narrowed);
    if (outlook.is_tight() || must_search) for_search_ = &narrow;
    if (outlook.is_tight() && Outlook(part_.problem).holds_against(outlook)) for_search_ = &input();
    const int width = width_in_bits(narrowed);
    const Steps effort = at_most(outlook.effort(width));
    if (effort == 0 && outlook.is_tight()) return Shortfall::too_long;
    enter_own_order(outlook.is_tight() ? 0 : width);
    enter_found_orders(graph, narrow, regular_ != nullptr ? tuning::kOutsiderWeight : 1);
    auto heat = portfolio_.run(shares_of(tuning::kEffortIfHopeless));
    if (heat || effort <= tuning::kEffortIfHopeless) return heat;
    searcher_ = regular_ != nullptr ? regular_ : &narrow;
    return portfolio_.run(shares_of(effort));
  }

  /// A program that writes a file mostly numbers it row by row, or step by step, and an order that
  /// is found to be no narrower lacks that regularity. Where solutions are rare, widths say little,
  /// and `rival_width` is 0.
  void enter_own_order(int rival_width) {
    const int width = width_in_bits(part_.problem);
    if (width < tuning::kNearlyAsNarrow * rival_width) {
      Candidate& own = add_candidate(input().name, 0, input().make);
      enter(own, tuning::kNarrowOrder);
      if (width <= rival_width) for_search_ = regular_ = &own;
    } else if (options_.method != Method::search) {
      enter(input(), {.search = tuning::kCheapWeight});
    }
  }

  void enter_found_orders(const order::Hypergraph& graph, Candidate& narrow, double share) {
    enter(narrow, tuning::kNarrowOrder.times(share));
    enter(add_candidate(narrow.name, 0, [&] { return order::reversed(narrow.order()); }),
          tuning::kReversedOrder.times(share));
    for (const std::size_t degree : tuning::kHubDegrees) enter_with_hubs(degree, share);
    enter(add_multilevel(graph, tuning::kFirstTries), tuning::kSpareOrder.times(share));
    const auto mincut = [&] { return named_order(part_.problem, Ordering::min_cut); };
    enter(add_candidate("mincut", price_of(graph), mincut), tuning::kSpareOrder.times(share));
  }

  /// The more the hubs matter, the larger the share, and the sooner the order is made. A second one
  /// stands by, since their sizes differ much from seed to seed.
  void enter_with_hubs(std::size_t degree, double share) {
    const double part =
        share * std::min(hub_share(part_.problem, degree) / tuning::kFullHubShare, 1.0);
    if (part == 0) return;
    const order::Hypergraph& graph = add_graph(degree);
    Candidate& first = add_multilevel(graph, tuning::kFirstTries);
    if (part == 1) first.price = 0;
    enter(first, tuning::kHubOrder.times(part));
    enter(add_multilevel(graph, tuning::kFirstTries), tuning::kSpareHubOrder.times(part));
  }

  const order::Hypergraph& add_graph(std::size_t hub_degree) {
    graphs_.push_back(factored_graph(part_.problem, hub_degree));
    graphs_.back().levels = levels_;
    return graphs_.back();
  }

  static Steps price_of(const order::Hypergraph& graph) {
    return tuning::kOrderStepsPerPin * graph.edges.total_items();
  }

  Candidate& add_candidate(std::string name, Steps price, std::function<Order()> make) {
    return candidates_.emplace_back(Candidate{std::move(name), std::move(make), price});
  }

  Candidate& add_multilevel(const order::Hypergraph& graph, unsigned tries) {
    return add_candidate(
        "multilevel", tries * price_of(graph),
        [&, tries, seed = candidates_.size() - 1] { return multilevel_order(graph, seed, tries); });
  }

  void enter(Candidate& candidate, tuning::Weights weights) {
    if (weights.search > 0 && options_.method != Method::memory) {
      enter<search::Trial>(candidate, weights.search, &OrderRace::search_for);
    }
    if (weights.build > 0 && options_.method != Method::search) {
      enter<Conjunction<sbdd::Manager>>(candidate, weights.build, &OrderRace::build_for);
    }
  }

  /// A method has no state until its first turn, and none once it is too large.
  template <class State>
  void enter(Candidate& candidate, double weight,
             Outcome<Winner> (OrderRace::*turn)(Candidate&, std::optional<State>&, Steps)) {
    const auto method =
        [=, this, &candidate, is_out = false,
         state = std::make_shared<std::optional<State>>()](Steps steps) mutable -> Outcome<Winner> {
      if (is_out || is_decided()) return Shortfall::too_large;
      steps = favoured(steps, weight, candidate, std::is_same_v<State, search::Trial>);
      if (!candidate.pay(steps)) return Shortfall::too_long;
      auto outcome = effort::attempt([&] { return (this->*turn)(candidate, *state, steps); });
      is_out = outcome.is(Shortfall::too_large);
      if (is_out) state->reset();
      return outcome;
    };
    portfolio_.add(method, weight);
  }

  /// The final is over once its favourite has outgrown the memory, or a sweep would be quicker.
  bool is_decided() { return searcher_ != nullptr && furthest().is_too_large; }

  [[nodiscard]] std::size_t node_limit() const {
    if (options_.ordering != Ordering::automatic || options_.for_slices) return options_.node_limit;
    return std::min(options_.node_limit,
                    std::max(tuning::kLeastRacedNodes, tuning::kWideLevel * part_.vars.size()));
  }

  Steps favoured(Steps steps, double weight, const Candidate& candidate, bool is_search) {
    if (searcher_ == nullptr || steps == effort::kNoStepLimit) return steps;
    if (&candidate != (is_search ? searcher_ : &furthest())) return steps / tuning::kAlsoRanDivisor;
    const double share = static_cast<double>(steps) / weight;
    const tuning::Weights weights = regular_ != nullptr ? tuning::kRegularFinal : tuning::kFinal;
    return static_cast<Steps>(share * (is_search ? weights.search : weights.build));
  }

  Outcome<Winner> search_for(Candidate& candidate, std::optional<search::Trial>& trial,
                             Steps steps) {
    if (!trial) {
      trial.emplace(for_search(reorder(part_.problem, candidate.order())), trial_bytes());
    }
    const Outcome<> end = trial->advance(steps);
    return end ? Outcome<Winner>({&candidate}) : end.failure();
  }

  Outcome<Winner> build_for(Candidate& candidate, std::optional<Conjunction<sbdd::Manager>>& build,
                            Steps steps) {
    if (!build) {
      Problem problem = with_functions(reorder(part_.problem, candidate.order()));
      sbdd::Manager manager = problem.manager();
      if (options_.method != Method::memory) manager.set_node_limit(node_limit());
      manager.set_auto_sift(options_.ordering != Ordering::automatic);
      build.emplace(std::move(problem), manager);
    }
    auto function = build->advance(steps);
    candidate.progress = build->progress();
    candidate.is_too_large = function.is(Shortfall::too_large);
    return function ? Outcome<Winner>({&candidate, *function}) : function.failure();
  }

  void enter_refuter(search::Oracle& oracle) {
    const auto method = [this, &oracle](Steps steps) -> Outcome<Winner> {
      const Outcome<> end = refute(oracle, steps);
      if (!end) return end.failure();
      return Winner{&input(), part_.problem.manager().constant(false)};
    };
    portfolio_.add(method, tuning::kRefuterWeight);
  }

  /// Sifting takes quadratic time, so unless it was asked for it gets only a small graph and a
  /// moment.
  RaceResult keep_built(Winner winner) {
    sbdd::Manager manager = winner.function.manager();
    const bool automatic = options_.ordering == Ordering::automatic;
    if (options_.sift && manager.variables() <= tuning::kMostSiftedVariables &&
        (!automatic || node_count(winner.function) <= tuning::kMostSiftedNodes)) {
      const effort::ManagerLimits limits(manager,
                                         automatic ? tuning::kSiftSteps : effort::kNoStepLimit);
      manager.sift();
    }
    part_.reorder(winner.candidate->order());
    part_.reorder(manager.order());
    if (auto graph = effort::attempt([&] { return search::FlatGraph(winner.function); })) {
      part_.graph = *std::move(graph);
    }
    return {part_.graph.has_value(), winner.candidate->name};
  }

  Part& part_;
  const std::vector<double>& levels_;
  const PlanOptions& options_;
  Steps most_effort_;
  std::deque<order::Hypergraph> graphs_;
  std::deque<Candidate> candidates_;
  Candidate* regular_ = nullptr;     // Set if the file's order is the narrowest, and so favoured.
  Candidate* searcher_ = nullptr;    // Set in the final: the order in which the search is favoured.
  Candidate* for_search_ = nullptr;  // Set if it is the search that will follow a race without end.
  effort::Portfolio<Winner> portfolio_;
};

}  // namespace

RaceResult race_orders(Part& part, const std::vector<double>& levels, const PlanOptions& options,
                       Steps most_effort, search::Oracle* undecided) {
  return OrderRace(part, levels, options, most_effort).run(undecided);
}

}  // namespace bddstream::solve
