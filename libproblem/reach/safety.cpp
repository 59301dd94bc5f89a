#include "libproblem/reach/safety.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <variant>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libcompile/sat/merge.hpp"
#include "libproblem/reach/bounded_search.hpp"
#include "libproblem/reach/correspondence.hpp"
#include "libproblem/reach/early_constants.hpp"
#include "libproblem/reach/pdr.hpp"
#include "libproblem/reach/plain_start.hpp"
#include "libproblem/reach/set_search.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

/// A method ends with the answer, or with a smaller machine on which all begin again.
using Advance = std::variant<ShortestRun, Machine>;
using Portfolio = effort::Portfolio<Advance>;

/// Whether the constraint can hold in a reset state.
bool has_a_run(const Machine& machine) {
  if (machine.allowed().is_constant()) return machine.allowed().negated();
  const network::Network start =
      cofactor(machine.network, std::array{machine.allowed()}, reset_cube(machine));
  sat::SatSolver solver;
  sat::ConeEncoder encoder(start, solver);
  return solver.solve({encoder.literal(start.roots[0])}) == sat::SatSolver::Answer::satisfiable;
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
      result_.is_vacuous = result_.verdict == Verdict::safe && !has_a_run(whole_);
    } catch (const Stopped& stopped) {
      result_.verdict = Verdict::undecided;
      result_.stopped = stopped.reason();
    }
    save_progress();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool uses(Method method) const {
    return std::ranges::count(options_.methods, method) > 0;
  }

  // The stages go from the cheapest to the most costly, and any of them may settle the question.
  void decide() {
    machine_ = cone_of_influence(whole_);
    try_stage(&SafetyCheck::drop_constants);
    const bool is_shallow = result_.first_open_step <= tuning::kShallowSteps;
    if (is_shallow) try_stage(&SafetyCheck::search_briefly);
    try_stage(&SafetyCheck::merge_latches);
    if (!is_shallow) try_stage(&SafetyCheck::search_briefly);
    try_stage(&SafetyCheck::merge_nets);
    while (is_open()) {
      effort::Outcome<Advance> advance = search();
      if (!advance) return;
      take(*std::move(advance));
    }
    if (result_.verdict == Verdict::undecided) result_.verdict = Verdict::safe;
  }

  /// A stage that runs out of effort or memory leaves the machine as it was.
  void try_stage(void (SafetyCheck::*stage)()) {
    if (is_open()) std::ignore = effort::attempt([&] { (this->*stage)(); });
  }

  [[nodiscard]] bool is_open() const {
    return result_.verdict == Verdict::undecided && machine_.bad() != Signal::constant(false);
  }

  void begin(Method method) {
    result_.method = method;
    result_.latches = machine_.latches().size();
  }

  void take(Advance advance) {
    if (auto* smaller = std::get_if<Machine>(&advance)) {
      machine_ = std::move(*smaller);
    } else if (auto& run = std::get<ShortestRun>(advance)) {
      assert(run->size() > result_.first_open_step);
      result_.trace = *std::move(run);
      result_.verdict = Verdict::unsafe;
    } else {
      result_.verdict = Verdict::safe;
    }
  }

  void drop_constants() {
    if (!uses(Method::bounded) && !uses(Method::induction)) return;
    begin(Method::induction);
    const EarlyConstants constants(machine_);
    const std::uint64_t step = constants.first_step_with(machine_.bad());
    if (step != EarlyConstants::kForever) {
      result_.first_open_step = std::max(result_.first_open_step, step);
    }
    take(cone_of_influence(machine_, constants.representatives()));
  }

  void search_briefly() {
    const Question question{machine_, result_.first_open_step};
    const effort::Steps steps = machine_.network.size() * tuning::kStepsOfFirstSearch;
    if (uses(Method::bounded)) {
      begin(Method::bounded);
      take(BoundedSearch(question).run(steps));
    } else if (uses(Method::pdr)) {
      begin(Method::pdr);
      take(Pdr(question).run(steps));
    }
  }

  void merge_latches() {
    if (!uses(Method::induction)) return;
    begin(Method::induction);
    if (auto smaller = merge_equal_latches(machine_)) take(*std::move(smaller));
  }

  /// Merges the nets that are equal in any state.
  void merge_nets() {
    begin(Method::induction);
    network::Counterexamples examples;
    take(cone_of_influence(
        {sat::merge_equal_nets(machine_.network, tuning::kMergeConflicts, examples).network}));
  }

  /// A search on sets can go to disk, so it runs out of memory only while other methods hold some.
  /// If all have dropped out, each direction therefore gets another turn alone.
  effort::Outcome<Advance> search() {
    auto advance = portfolio_for(options_.methods).run(options_.schedule);
    if (options_.methods.size() == 1) return advance;
    for (const Method method : {Method::forward, Method::backward}) {
      if (advance || !uses(method)) continue;
      advance = portfolio_for({method}).run(options_.schedule);
    }
    return advance;
  }

  Portfolio portfolio_for(const std::vector<Method>& methods) {
    const Question question{machine_, result_.first_open_step};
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
          [&] { return std::make_unique<SignalCorrespondence>(machine_, induction_depth_); });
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
      begin(method);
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
  Machine machine_;  // What the stages so far have left of the whole.
  unsigned induction_depth_ = 1;
  Safety result_;
};

}  // namespace

Safety check_safety(const Machine& machine, const SafetyOptions& options) {
  std::optional<PlainStart> plain;
  if (!machine.start.is_plain()) plain.emplace(machine);
  Safety safety = SafetyCheck(plain ? plain->machine() : machine, options).run();
  if (safety.verdict != Verdict::unsafe) return safety;
  if (plain) safety.trace = plain->original_trace(safety.trace);
  safety.reset_steps = machine.start.sequence.size();
  safety.last_step = last_step(machine, safety.trace);
  return safety;
}

}  // namespace bddstream::reach
