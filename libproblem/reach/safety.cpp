#include "libproblem/reach/safety.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <variant>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libcompile/sat/merge.hpp"
#include "libproblem/reach/bounded_search.hpp"
#include "libproblem/reach/correspondence.hpp"
#include "libproblem/reach/pdr.hpp"
#include "libproblem/reach/set_search.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

/// A method ends with the answer, or with a smaller machine on which all begin again.
using Advance = std::variant<ShortestRun, Machine>;
using Portfolio = effort::Portfolio<Advance>;

/// Merges the nets that are equal in any state, if there is room to.
Machine tidied(const Machine& machine) {
  network::Counterexamples examples;
  auto merged = effort::attempt([&] {
    return cone_of_influence(
        {sat::merge_equal_nets(machine.network, tuning::kMergeConflicts, examples).network});
  });
  return merged ? *std::move(merged) : machine;
}

class SafetyCheck {
 public:
  SafetyCheck(const Machine& machine, SafetyOptions options)
      : whole_(machine), options_(std::move(options)) {
    if (options_.checkpoint != nullptr)
      result_.first_open_step = options_.checkpoint->first_open_step();
  }

  Safety run() {
    const Phase phase("checking", [&] {
      return "no bad state before step " + std::to_string(result_.first_open_step);
    });
    try {
      decide();
    } catch (const Stopped& stopped) {
      result_.stopped = stopped.reason();
    }
    save_progress();
    return std::move(result_);
  }

 private:
  void decide() {
    Machine machine = tidied(cone_of_influence(whole_));
    while (machine.bad() != Signal::constant(false)) {
      result_.latches = machine.latches().size();
      effort::Outcome<Advance> advance = search(machine);
      if (!advance) return;
      if (auto* run = std::get_if<ShortestRun>(&*advance)) return conclude(std::move(*run));
      machine = std::get<Machine>(*std::move(advance));
    }
    conclude(std::nullopt);
  }

  void conclude(ShortestRun run) {
    if (run) result_.trace = replay(whole_, *std::move(run));
    result_.verdict = result_.trace.empty() ? Verdict::safe : Verdict::unsafe;
  }

  /// A search on sets runs out of memory only if others hold it, so at last it gets a turn alone.
  effort::Outcome<Advance> search(const Machine& machine) {
    auto advance = portfolio_for(machine, options_.methods).run(options_.schedule);
    if (options_.methods.size() == 1) return advance;
    for (const Method method : {Method::forward, Method::backward}) {
      if (advance || std::ranges::count(options_.methods, method) == 0) continue;
      advance = portfolio_for(machine, {method}).run(options_.schedule);
    }
    return advance;
  }

  Portfolio portfolio_for(const Machine& machine, const std::vector<Method>& methods) {
    const Question question{machine, result_.first_open_step};
    SetOptions limited = options_.sets;
    if (methods.size() > 1) {
      std::size_t& nodes = limited.functions.memory.node_limit;
      nodes = std::min(nodes, share::kOneMethod.count(tuning::kBytesPerNode));
    }
    const auto sets = [&](Direction direction) {
      return [=, this] {
        return std::make_unique<SetSearch>(question, direction, limited, options_.checkpoint);
      };
    };
    Portfolio portfolio;
    const auto enter = [&](Method method, double weight, auto make) {
      if (std::ranges::count(methods, method) > 0) portfolio.add(turns_of(method, make), weight);
    };
    enter(Method::bounded, tuning::kBoundedWeight,
          [=] { return std::make_unique<BoundedSearch>(question); });
    enter(Method::induction, tuning::kCorrespondenceWeight,
          [&] { return std::make_unique<SignalCorrespondence>(machine, induction_depth_); });
    enter(Method::pdr, tuning::kPdrWeight, [=] { return std::make_unique<Pdr>(question); });
    enter(Method::forward, tuning::kForwardWeight, sets(Direction::forward));
    enter(Method::backward, tuning::kBackwardWeight, sets(Direction::backward));
    return portfolio;
  }

  /// A method is made at its first turn, and freed once it is too large.
  template <class Make>
  std::function<effort::Outcome<Advance>(effort::Steps)> turns_of(Method method, Make make) {
    using Engine = typename decltype(make())::element_type;
    return [=, this, engine = std::shared_ptr<Engine>()](effort::Steps steps) mutable {
      result_.method = method;
      auto outcome =
          effort::attempt([&] { return (engine ? engine : engine = make())->run(steps); });
      if (outcome.is(effort::Shortfall::too_large)) engine.reset();
      save_progress();
      return outcome ? effort::Outcome<Advance>(*std::move(outcome)) : outcome.failure();
    };
  }

  void save_progress() {
    if (options_.checkpoint != nullptr)
      options_.checkpoint->raise_first_open_step(result_.first_open_step);
  }

  budget::Reservation code_{tuning::kCodeBytes};
  const Machine& whole_;
  SafetyOptions options_;
  unsigned induction_depth_ = 1;
  Safety result_;
};

}  // namespace

Safety check_safety(const Machine& machine, const SafetyOptions& options) {
  return SafetyCheck(machine, options).run();
}

}  // namespace bddstream::reach
