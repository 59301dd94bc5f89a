#include <array>
#include <string>
#include <utility>
#include <vector>

#include "bddstream/context.hpp"
#include "libproblem/reach/candidates.hpp"
#include "libproblem/reach/latch_classes.hpp"
#include "libproblem/reach/methods.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

using network::Cube;
using sat::SatSolver;

/// Some steps of a machine, in each of which the candidates are either assumed or checked. The
/// gates that read a follower read its representative instead (speculative reduction), so
/// structural hashing settles most checks.
///
/// A counterexample satisfies all the assumed candidates, including those that are inductive, and
/// those then hold in the later steps too. So simulating on from it drops no provable candidate.
class InductionSteps {
 public:
  InductionSteps(const Machine& machine, CandidateEquivalences& candidates, Cube start,
                 unsigned most_steps, Effort& effort)
      : network_(machine.network),
        candidates_(candidates),
        start_(std::move(start)),
        effort_(effort),
        builder_(network_.variables * most_steps),
        encoder_(builder_.network(), solver_) {}

  void assume_step() { add_step(&InductionSteps::assume); }
  void check_step() { add_step(&InductionSteps::check); }

 private:
  [[nodiscard]] Signal representative(Node node) const {
    return image_of(candidates_.representatives()[node], images_);
  }

  void add_step(void (InductionSteps::*settle)(Node)) {
    effort_.spend(network_.size() * tuning::kStepsPerVariable);
    images_ = next_variables();
    ++steps_;
    for (Node node = 1; node < network_.size(); ++node) {
      if (network_.is_gate(node)) images_.push_back(builder_.copy(network_.gate(node), images_));
      if (images_[node] != representative(node)) (this->*settle)(node);
      images_[node] = representative(node);
    }
  }

  [[nodiscard]] std::vector<Signal> next_variables() const {
    std::vector<Signal> images(network_.first_gate());
    const Node earlier = steps_ * network_.variables;  // Each step has its own copies.
    for (Node node = 1; node < images.size(); ++node) images[node] = Signal(earlier + node);
    if (steps_ == 0) {
      for (const auto [state, value] : start_) images[state] = Signal::constant(value);
    } else {
      for (const auto& latch : network_.latches)
        images[latch.state] = image_of(latch.next, images_);
    }
    return images;
  }

  void assume(Node node) {
    const int a = encoder_.literal(images_[node]);
    const int b = encoder_.literal(representative(node));
    solver_.add_clause({a, -b});
    solver_.add_clause({-a, b});
  }

  void check(Node node) {
    while (images_[node] != representative(node)) {
      const SatSolver::Answer differ = can_differ(images_[node], representative(node));
      if (differ == SatSolver::Answer::unsatisfiable) return;
      if (differ == SatSolver::Answer::unknown) return candidates_.give_up(node);
      candidates_.refine(counterexample(), tuning::kQuietStepsFromExample);
      effort_.spend(candidates_.take_work());
    }
  }

  SatSolver::Answer can_differ(Signal first, Signal second) {
    const int a = encoder_.literal(first);
    const int b = encoder_.literal(second);
    const auto answer = effort_.solve(solver_, std::array{a, -b}, {}, tuning::kPairConflicts);
    if (answer != SatSolver::Answer::unsatisfiable) return answer;
    return effort_.solve(solver_, std::array{-a, b}, {}, tuning::kPairConflicts);
  }

  [[nodiscard]] std::vector<Cube> counterexample() const {
    std::vector<Cube> steps(steps_);
    steps[0] = start_;
    for (const auto [copy, value] : encoder_.solution()) {
      const unsigned step = (copy - 1) / network_.variables;
      steps[step].push_back({copy - step * network_.variables, value});
    }
    return steps;
  }

  const network::Network& network_;
  CandidateEquivalences& candidates_;
  Cube start_;
  Effort& effort_;
  network::NetworkBuilder builder_;
  SatSolver solver_{SatSolver::Questions::easy};
  sat::ConeEncoder encoder_;
  std::vector<Signal> images_;  // Of the machine's nodes in the last step.
  unsigned steps_ = 0;
};

/// Drops candidates until the rest are inductive. They must hold in the first `depth` steps.
Machine merged_by_induction(const Machine& machine, CandidateEquivalences& candidates,
                            unsigned depth, Effort& effort) {
  // Every split leaves fewer followers, so a pass that keeps their number has proved them all.
  for (std::size_t before = 0;
       std::exchange(before, candidates.followers()) != candidates.followers();) {
    InductionSteps induction(machine, candidates, {}, depth + 1, effort);
    for (unsigned step = 0; step < depth; ++step) induction.assume_step();
    induction.check_step();
  }
  return cone_of_influence(machine, candidates.representatives());
}

bool is_markedly_smaller(const Machine& after, const Machine& before) {
  const auto has_shrunk = [](std::size_t now, std::size_t then) {
    return now < then - then / tuning::kWorthwhileGain;
  };
  return after.bad().is_constant() || has_shrunk(after.latches().size(), before.latches().size()) ||
         has_shrunk(after.network.gates.size(), before.network.gates.size());
}

class SignalCorrespondence : public Engine {
 public:
  explicit SignalCorrespondence(Question& question)
      : machine_(question.machine), depth_(question.induction_depth) {}

  effort::Outcome<Advance> run(effort::Steps steps) override {
    Effort effort(steps / depth_);  // Each depth is less likely to help than the one before.
    while (depth_ <= tuning::kDeepestInduction) {
      Machine smaller = merged(effort);
      depth_ *= 2;
      candidates_.reset();
      hold_from_reset_ = false;
      if (is_markedly_smaller(smaller, machine_)) return Advance(std::move(smaller));
    }
    return effort::Shortfall::too_large;
  }

 private:
  Machine merged(Effort& effort) {
    CandidateEquivalences& candidates = candidates_ ? *candidates_ : candidates_.emplace(machine_);
    const Phase phase("induction",
                      [&] { return std::to_string(candidates.followers()) + " nets"; });
    effort.spend(candidates.take_work());
    if (!hold_from_reset_) {
      InductionSteps base(machine_, candidates, reset_cube(machine_), depth_, effort);
      for (unsigned step = 0; step < depth_; ++step) base.check_step();
      hold_from_reset_ = true;
    }
    return merged_by_induction(machine_, candidates, depth_, effort);
  }

  const Machine& machine_;
  unsigned& depth_;
  std::optional<CandidateEquivalences> candidates_;
  bool hold_from_reset_ = false;
};

}  // namespace

std::unique_ptr<Engine> signal_correspondence(Question& question) {
  return std::make_unique<SignalCorrespondence>(question);
}

effort::Outcome<Machine> merge_equal_latches(const Machine& machine) {
  const Phase phase("pairing latches");
  std::optional<std::vector<Signal>> guess = guess_equal_latches(machine);
  if (!guess) return effort::Shortfall::too_long;
  CandidateEquivalences candidates(machine, *std::move(guess));
  Effort effort(machine.network.size() * tuning::kStepsToMergeLatches);
  return merged_by_induction(machine, candidates, 1, effort);
}

}  // namespace bddstream::reach
