#include "libproblem/reach/safety.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <variant>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libcompile/sat/merge.hpp"
#include "libcompile/sat/sat.hpp"
#include "libproblem/reach/early_constants.hpp"
#include "libproblem/reach/methods.hpp"
#include "libproblem/reach/plain_start.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

/// In the order of their turns.
constexpr std::array kWeightedMethods{std::pair(Method::bounded, tuning::kBoundedWeight),
                                      std::pair(Method::induction, tuning::kCorrespondenceWeight),
                                      std::pair(Method::pdr, tuning::kPdrWeight),
                                      std::pair(Method::forward, tuning::kForwardWeight),
                                      std::pair(Method::backward, tuning::kBackwardWeight)};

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
      question_.first_open_step = options_.checkpoint->first_open_step();
  }

  Safety run() {
    const Phase phase("checking", [&] {
      return "no bad state before step " + std::to_string(question_.first_open_step);
    });
    try {
      decide();
      result_.is_vacuous = result_.verdict == Verdict::safe && !has_a_run(whole_);
    } catch (const Stopped& stopped) {
      result_.verdict = Verdict::undecided;
      result_.stopped = stopped.reason();
    }
    save_progress();
    result_.first_open_step = question_.first_open_step;
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool uses(Method method) const {
    return std::ranges::count(options_.methods, method) > 0;
  }

  // The stages go from the cheapest to the most costly, and any of them may settle the question.
  void decide() {
    question_.machine = cone_of_influence(whole_);
    try_stage(&SafetyCheck::drop_constants);
    const bool is_shallow = question_.first_open_step <= tuning::kShallowSteps;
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
    return result_.verdict == Verdict::undecided &&
           question_.machine.bad() != Signal::constant(false);
  }

  void begin(Method method) {
    result_.method = method;
    result_.latches = question_.machine.latches().size();
  }

  void take(Advance advance) {
    if (auto* smaller = std::get_if<Machine>(&advance)) {
      question_.machine = std::move(*smaller);
    } else if (auto& run = std::get<ShortestRun>(advance)) {
      assert(run->size() > question_.first_open_step);
      result_.trace = *std::move(run);
      result_.verdict = Verdict::unsafe;
    } else {
      result_.verdict = Verdict::safe;
    }
  }

  void drop_constants() {
    if (!uses(Method::bounded) && !uses(Method::induction)) return;
    begin(Method::induction);
    const EarlyConstants constants(question_.machine);
    const std::uint64_t step = constants.first_step_with(question_.machine.bad());
    if (step != EarlyConstants::kForever) {
      question_.first_open_step = std::max(question_.first_open_step, step);
    }
    take(cone_of_influence(question_.machine, constants.representatives()));
  }

  void search_briefly() {
    const Method method = uses(Method::bounded) ? Method::bounded : Method::pdr;
    if (!uses(method)) return;
    begin(method);
    const effort::Steps steps = question_.machine.network.size() * tuning::kStepsOfFirstSearch;
    take(*engine_for(method, options_.sets)->run(steps));
  }

  void merge_latches() {
    if (!uses(Method::induction)) return;
    begin(Method::induction);
    if (auto smaller = merge_equal_latches(question_.machine)) take(*std::move(smaller));
  }

  /// Merges the nets that are equal in any state.
  void merge_nets() {
    begin(Method::induction);
    network::Counterexamples examples;
    take(cone_of_influence(
        {sat::merge_equal_nets(question_.machine.network, tuning::kMergeConflicts, examples)
             .network}));
  }

  /// A search on sets can go to disk, so it runs out of memory only while other methods hold some.
  /// If all have dropped out, each direction therefore gets another turn alone.
  effort::Outcome<Advance> search() {
    auto advance = race(options_.methods);
    if (options_.methods.size() == 1) return advance;
    for (const Method method : {Method::forward, Method::backward}) {
      if (advance || !uses(method)) continue;
      advance = race({method});
    }
    return advance;
  }

  /// An engine is made at its first turn, and freed once it is too large.
  effort::Outcome<Advance> race(const std::vector<Method>& methods) {
    SetOptions sets = options_.sets;
    if (methods.size() > 1) {
      std::size_t& nodes = sets.functions.memory.node_limit;
      nodes = std::min(nodes, share::kOneMethod.count(tuning::kBytesPerNode));
    }
    std::map<Method, std::unique_ptr<Engine>> engines;
    const auto turn = [&](Method method, effort::Steps steps) {
      begin(method);
      auto outcome = effort::attempt([&] {
        if (!engines[method]) engines[method] = engine_for(method, sets);
        return engines[method]->run(steps);
      });
      if (outcome.is(effort::Shortfall::too_large)) engines.erase(method);
      save_progress();
      return outcome;
    };
    effort::Portfolio<Advance> portfolio;
    for (const auto& [method, weight] : kWeightedMethods) {
      if (std::ranges::count(methods, method) > 0)
        portfolio.add(std::bind_front(turn, method), weight);
    }
    return portfolio.run(options_.schedule);
  }

  std::unique_ptr<Engine> engine_for(Method method, const SetOptions& sets) {
    if (method == Method::bounded) return bounded_search(question_);
    if (method == Method::induction) return signal_correspondence(question_);
    if (method == Method::pdr) return pdr(question_);
    const auto direction = method == Method::forward ? Direction::forward : Direction::backward;
    return set_search(question_, direction, sets, options_.checkpoint);
  }

  void save_progress() {
    if (options_.checkpoint != nullptr)
      options_.checkpoint->raise_first_open_step(question_.first_open_step);
  }

  budget::Reservation code_{tuning::kCodeBytes};
  const Machine& whole_;
  SafetyOptions options_;
  Question question_;  // Its machine is what the stages so far have left of the whole.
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
