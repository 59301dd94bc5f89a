#pragma once

#include <memory>
#include <utility>

#include "libproblem/graphs/cells.hpp"
#include "libproblem/graphs/frontier.hpp"
#include "libproblem/graphs/state_space.hpp"

namespace bddstream::graphs {

struct Decision {
  Outcome outcome;
  /// Every state of the same case has this outcome, and has the same bits flipped.
  bool holds_for_case = true;
};

/// A rule may sort the states at a step into a few cases, and then decides each case only once.
template <class Rule>
concept HasCases = Rule::kHasCases;

/// Makes a state space of a rule. A rule is a small class that checks one property of a set of
/// edges, an edge at a time, and remembers only what the frontier needs:
///
///     Frontier frontier;
///     std::size_t words() const;
///     Outcome start(Word* state) const;  // The words are 0 before this.
///     Outcome decide(Word* state, const Step& step, bool is_taken) const;
///
/// A set that is still open after the last edge is rejected, unless the rule has a function
/// `accepts_at_end(state)` that says otherwise.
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

  void advance(Level level, bool is_taken, States states, Outcome* outcomes,
               CaseTable& table) const override {
    const Step& step = rule_.frontier.steps[level - 1];
    if (!decide_by_cases(step, is_taken, states, outcomes, table)) {
      is_taken ? decide_each<true>(step, states, outcomes)
               : decide_each<false>(step, states, outcomes);
    }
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
  [[gnu::flatten]] void decide_each(const Step step, const States states,
                                    Outcome* __restrict outcomes) const {
    for (std::size_t at = 0; at < states.count; ++at) {
      Word* __restrict const state = states[at];
      if (outcomes[at] == Outcome::open) outcomes[at] = rule_.decide(state, step, kIsTaken);
    }
  }

  /// A look-up has no branch to mispredict and no write to wait for, so it is several times as
  /// quick as the rule. Returns false if the states are too few to pay for a table.
  bool decide_by_cases(const Step& step, bool is_taken, States states, Outcome* outcomes,
                       CaseTable& table) const {
    if constexpr (HasCases<Rule>) {
      const bool pays =
          states.count >= tuning::kStatesForCases && rule_.cases() <= tuning::kMostCases;
      if (step.is_loop() || (table.outcomes.empty() && !pays)) return false;
      table.outcomes.resize(rule_.cases());
      table.changes.resize(rule_.cases() * words());
      with_word_count(words(), [&](auto count) {
        look_up_each(step, is_taken, states, outcomes, table, count);
      });
    }
    return HasCases<Rule>;
  }

  template <class Count>
  void look_up_each(const Step& step, bool is_taken, const States states, Outcome* outcomes,
                    CaseTable& table, Count count) const {
    const auto case_of = rule_.case_finder(step);
    std::optional<Outcome>* const known = table.outcomes.data();
    Word* const changes = table.changes.data();
    for (std::size_t at = 0; at < states.count; ++at) {
      if (outcomes[at] != Outcome::open) continue;
      Word* const state = states[at];
      const std::size_t number = case_of(state);
      Word* const change = changes + number * count;
      if (const std::optional<Outcome> outcome = known[number]) [[likely]] {
        outcomes[at] = *outcome;
        for (std::size_t word = 0; word < count; ++word) state[word] ^= change[word];
      } else {
        outcomes[at] = learn(step, is_taken, state, change, known[number]);
      }
    }
  }

  [[gnu::noinline]] Outcome learn(const Step& step, bool is_taken, Word* state, Word* change,
                                  std::optional<Outcome>& known) const {
    std::copy_n(state, words(), change);
    const Decision decision = rule_.decide_case(state, step, is_taken);
    for (std::size_t word = 0; word < words(); ++word) change[word] ^= state[word];
    if (decision.holds_for_case) known = decision.outcome;
    return decision.outcome;
  }

  Outcome at_end(Outcome outcome, const Word* state) const {
    if constexpr (requires { rule_.accepts_at_end(state); }) {
      if (outcome == Outcome::open && rule_.accepts_at_end(state)) return Outcome::accepted;
    }
    return outcome == Outcome::open ? Outcome::rejected : outcome;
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
