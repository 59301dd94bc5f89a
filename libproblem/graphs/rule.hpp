#pragma once

#include <memory>
#include <utility>

#include "libproblem/graphs/cells.hpp"
#include "libproblem/graphs/frontier.hpp"
#include "libproblem/graphs/state_space.hpp"

namespace bddstream::graphs {

/// Makes a state space of a rule. A rule is a small class that checks one property of a set of
/// edges, an edge at a time, and remembers only what the frontier needs:
///
///     Frontier frontier;
///     std::size_t words() const;
///     Outcome start(Word* state) const;  // The words are 0 before this.
///     Outcome decide(Word* state, const Step& step, bool is_taken) const;
///     bool accepts_at_end(const Word* state) const;
///
/// Sets whose futures are the same should get the same words, and a set that cannot be completed
/// should be rejected as early as that is cheap to see.
template <class Rule>
class RuleSpace final : public StateSpace {
 public:
  template <class... Arguments>
  explicit RuleSpace(const Arguments&... arguments) : rule_(arguments...) {}

  [[nodiscard]] std::size_t words() const override { return rule_.words(); }
  [[nodiscard]] Level depth() const override { return rule_.frontier.steps.size(); }

  Outcome start(Word* state) const override {
    const Outcome outcome = rule_.start(state);
    return depth() == 0 ? at_end(outcome, state) : outcome;
  }

  void advance(Level level, bool is_taken, States states, Outcome* outcomes) const override {
    const Step& step = rule_.frontier.steps[level - 1];
    is_taken ? decide_each<true>(step, states, outcomes)
             : decide_each<false>(step, states, outcomes);
    if (level < depth()) return;
    for (std::size_t at = 0; at < states.count; ++at) {
      outcomes[at] = at_end(outcomes[at], states[at]);
    }
  }

  /// Few states become equal at a step where no vertex leaves the frontier.
  [[nodiscard]] bool merges_much(Level level) const override {
    const auto& [from, to] = rule_.frontier.steps[level - 1].ends;
    return from.leaves() || to.leaves();
  }

 private:
  template <bool kIsTaken>
  [[gnu::flatten]] void decide_each(const Step step, States states,
                                    Outcome* __restrict outcomes) const {
    for (std::size_t at = 0; at < states.count; ++at) {
      Word* __restrict const state = states[at];
      if (outcomes[at] == Outcome::open) outcomes[at] = rule_.decide(state, step, kIsTaken);
    }
  }

  Outcome at_end(Outcome outcome, const Word* state) const {
    if (outcome != Outcome::open) return outcome;
    return rule_.accepts_at_end(state) ? Outcome::accepted : Outcome::rejected;
  }

  Rule rule_;
};

template <class Rule, class... Arguments>
Space make_space(const Arguments&... arguments) {
  return std::make_unique<RuleSpace<Rule>>(arguments...);
}

/// What a loop does to a set that may have none.
inline Outcome without_loop(bool is_taken) {
  return is_taken ? Outcome::rejected : Outcome::open;
}

}  // namespace bddstream::graphs
