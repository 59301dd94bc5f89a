#include "libproblem/reach/correspondence.hpp"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "bddstream/context.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

using network::Cube;
using sat::SatSolver;

/// Some steps of a machine, in each of which the conjectures are either assumed or checked. Either
/// way the readers of a follower then read its leader, so most checks are settled by hashing.
///
/// A counterexample satisfies all that was assumed, and so whatever can be proved in the end. The
/// steps after it do too, by that proof. So simulating on from it drops only hopeless conjectures.
class Unrolling {
 public:
  Unrolling(const Machine& machine, Conjectures& conjectures, Cube start, unsigned most_steps,
            Effort& effort)
      : network_(machine.network),
        conjectures_(conjectures),
        start_(std::move(start)),
        effort_(effort),
        builder_(network_.variables * most_steps),
        encoder_(builder_.network(), solver_) {}

  void assume_step() { add_step(&Unrolling::assume); }
  void check_step() { add_step(&Unrolling::check); }

 private:
  [[nodiscard]] Signal variable(unsigned step, Node node) const {
    return Signal(step * network_.variables + node);
  }
  [[nodiscard]] Signal leader(Node node) const {
    return image_of(conjectures_.leaders()[node], images_);
  }

  void add_step(void (Unrolling::*settle)(Node)) {
    effort_.spend(network_.size() * tuning::kStepsPerVariable);
    images_ = next_variables();
    ++steps_;
    for (Node node = 1; node < network_.size(); ++node) {
      if (network_.is_gate(node)) images_.push_back(builder_.copy(network_.gate(node), images_));
      if (images_[node] != leader(node)) (this->*settle)(node);
      images_[node] = leader(node);
    }
  }

  [[nodiscard]] std::vector<Signal> next_variables() const {
    std::vector<Signal> images(network_.first_gate());
    for (Node node = 1; node < images.size(); ++node) images[node] = variable(steps_, node);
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
    const int b = encoder_.literal(leader(node));
    solver_.add_clause({a, -b});
    solver_.add_clause({-a, b});
  }

  void check(Node node) {
    while (images_[node] != leader(node)) {
      const SatSolver::Answer differ = can_differ(images_[node], leader(node));
      if (differ == SatSolver::Answer::unsatisfiable) return;
      if (differ == SatSolver::Answer::unknown) return conjectures_.give_up(node);
      conjectures_.refine(counterexample(), tuning::kQuietStepsFromExample);
      effort_.spend(conjectures_.take_work());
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
    for (unsigned step = 0; step < steps_; ++step) {
      for (Node node = 1; node <= network_.variables; ++node) {
        const Signal copy = variable(step, node);
        if (encoder_.is_encoded(copy.node())) steps[step].push_back({node, encoder_.value(copy)});
      }
    }
    return steps;
  }

  const network::Network& network_;
  Conjectures& conjectures_;
  Cube start_;
  Effort& effort_;
  network::NetworkBuilder builder_;
  SatSolver solver_{SatSolver::Questions::easy};
  sat::ConeEncoder encoder_;
  std::vector<Signal> images_;  // Of the machine's nodes in the last step.
  unsigned steps_ = 0;
};

bool is_markedly_smaller(const Machine& after, const Machine& before) {
  const auto has_shrunk = [](std::size_t now, std::size_t then) {
    return now < then - then / tuning::kWorthwhileGain;
  };
  return after.bad().is_constant() || has_shrunk(after.latches().size(), before.latches().size()) ||
         has_shrunk(after.network.gates.size(), before.network.gates.size());
}

}  // namespace

effort::Outcome<Machine> Correspondence::run(effort::Steps steps) {
  Effort effort(steps / depth_);  // Each depth is less likely to help than the one before.
  while (depth_ <= tuning::kDeepestInduction) {
    Machine smaller = merged(effort);
    depth_ *= 2;
    conjectures_.reset();
    hold_from_reset_ = false;
    if (is_markedly_smaller(smaller, machine_)) return smaller;
  }
  return effort::Shortfall::too_large;
}

Machine Correspondence::merged(Effort& effort) {
  Conjectures& conjectures = conjectures_ ? *conjectures_ : conjectures_.emplace(machine_);
  const Phase phase("induction", [&] { return std::to_string(conjectures.followers()) + " nets"; });
  effort.spend(conjectures.take_work());
  if (!hold_from_reset_) {
    Unrolling base(machine_, conjectures, reset_cube(machine_), depth_, effort);
    for (unsigned step = 0; step < depth_; ++step) base.check_step();
    hold_from_reset_ = true;
  }
  // Every split makes a leader of a follower, so a pass that keeps their number is a proof.
  for (std::size_t before = 0;
       std::exchange(before, conjectures.followers()) != conjectures.followers();) {
    Unrolling induction(machine_, conjectures, {}, depth_ + 1, effort);
    for (unsigned step = 0; step < depth_; ++step) induction.assume_step();
    induction.check_step();
  }
  return cone_of_influence(machine_, conjectures.leaders());
}

}  // namespace bddstream::reach
