// The network is copied gate by gate, from the inputs up, onto the nets that have survived so far.
// So once two nets are merged, structural hashing merges the equal gates above them for nothing.
// A gate that is new is compared with the survivors that simulation cannot tell from it: first in a
// window, which settles most pairs in a microsecond, and then by SAT, over the whole cones. Only
// SAT can tell two nets apart, and its pattern goes back into the simulation.

#include "libcompile/sat/merge.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "libcompile/sat/recent_patterns.hpp"
#include "libcompile/sat/sat.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libnetwork/net_classes.hpp"
#include "libnetwork/window.hpp"

namespace bddstream::sat {

using network::Counterexamples;
using network::Gate;
using network::NetClasses;
using network::Network;
using network::NetworkBuilder;
using network::Node;
using network::Signal;
using network::WindowProver;

namespace {

class Merger {
 public:
  Merger(const Network& network, std::uint64_t conflicts, Counterexamples& counterexamples)
      : source_(network),
        conflicts_(conflicts),
        counterexamples_(counterexamples),
        classes_(network, counterexamples),
        builder_(network.variables),
        images_(network::identity_images(network.variables)),
        survivors_(images_),
        is_root_(network.size()),
        windows_(builder_.network()),
        recent_(builder_.network()) {
    for (Node node = 0; node <= network.variables; ++node) classes_.add(node);
    for (const Signal root : network.roots) is_root_[root.node()] = true;
  }

  Merged run() {
    const Phase phase("merging equal nets", [&] {
      return std::to_string(images_.size()) + " of " + std::to_string(source_.size());
    });
    for (const Gate& gate : source_.gates) {
      throw_if_stop_requested();
      const Signal copy = builder_.copy(gate, images_);
      if (copy.node() == survivors_.size()) survivors_.push_back(survivor(copy) ^ copy.negated());
      images_.push_back(image_of(copy, survivors_));
    }
    if (!recent_.is_empty()) counterexamples_.push_back(recent_.take());
    return {builder_.finish(images_of(source_.roots, images_), images_of(source_.latches, images_)),
            unfinished_};
  }

 private:
  using Answer = SatSolver::Answer;

  /// What stands for the source's next gate, whose copy is a new node.
  Signal survivor(Signal copy) {
    const auto node = static_cast<Node>(images_.size());
    for (auto others = candidates(node, copy); !others.empty(); others = candidates(node, copy)) {
      const Signal oldest = others.back();
      const bool is_crowded = others.size() > tuning::kCrowdedClass && !is_root_[node];
      if (const auto equal = equal_in_window(copy, others)) return *equal;
      const Answer differ =
          can_differ(copy, oldest, conflicts_ / (is_crowded ? tuning::kCrowdedDivisor : 1));
      if (differ == Answer::unsatisfiable) return oldest;
      if (differ == Answer::unknown) {
        ++unfinished_;
        break;
      }
      learn(copy, oldest);
    }
    classes_.add(node);
    return copy;
  }

  std::vector<Signal> candidates(Node node, Signal copy) {
    std::vector<Signal> others = images_of(classes_.candidates(node), images_);
    std::erase_if(others, [&](Signal other) { return recent_.tell_apart(copy, other); });
    return others;
  }

  // A gate that synthesis has rewritten lies at about the depth of its original.
  std::optional<Signal> equal_in_window(Signal copy, std::span<Signal> others) {
    const std::int64_t depth = windows_.depth(copy);
    const auto tried = others.first(std::min(others.size(), tuning::kWindowTries()));
    std::ranges::partial_sort(others, tried.end(), {}, [&](Signal other) {
      return std::pair(other.is_constant() ? 0 : std::abs(depth - windows_.depth(other)), other);
    });
    for (const Signal other : tried) {
      if (windows_.proves_equal(copy, other)) return other;
    }
    return std::nullopt;
  }

  Answer can_differ(Signal a, Signal b, std::uint64_t conflicts) {
    if (!solver_ ||
        (++calls_ > tuning::kSolverCalls && solver_->variables() > tuning::kSolverVariables)) {
      solver_.emplace(conflicts_ < tuning::kHardProof ? SatSolver::Questions::easy
                                                      : SatSolver::Questions::hard);
      encoder_.emplace(builder_.network(), *solver_);
      calls_ = 0;
    }
    const int x = encoder_->literal(b);
    const int y = encoder_->literal(a);
    const Answer first = solver_->solve({x, -y}, conflicts);
    return first == Answer::unsatisfiable ? solver_->solve({-x, y}, conflicts) : first;
  }

  void learn(Signal a, Signal b) {
    recent_.add(encoder_->solution(), a, b);
    if (recent_.is_full()) classes_.refine(counterexamples_.emplace_back(recent_.take()));
  }

  const Network& source_;
  std::uint64_t conflicts_;
  Counterexamples& counterexamples_;
  NetClasses classes_;  // Of the source's nodes.
  NetworkBuilder builder_;
  std::vector<Signal> images_;     // By node of the source.
  std::vector<Signal> survivors_;  // By node of the builder: itself, or what it was merged into.
  std::vector<bool> is_root_;
  WindowProver windows_;
  RecentPatterns recent_;
  std::optional<SatSolver> solver_;
  std::optional<ConeEncoder> encoder_;
  std::size_t calls_ = 0;  // To this solver.
  std::size_t unfinished_ = 0;
};

}  // namespace

Merged merge_equal_nets(const Network& network, std::uint64_t conflicts,
                        Counterexamples& counterexamples) {
  return Merger(network, conflicts, counterexamples).run();
}

}  // namespace bddstream::sat
