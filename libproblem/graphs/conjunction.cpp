#include <array>
#include <cassert>

#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// The states of several rules side by side. A rule that has accepted stays settled while the
/// others go on.
class Conjunction final : public StateSpace {
 public:
  explicit Conjunction(std::vector<Space> rules) : rules_(std::move(rules)) {
    for (const Space& rule : rules_) words_ += rule->words();
  }

  [[nodiscard]] std::size_t words() const override { return words_; }
  [[nodiscard]] Level depth() const override { return rules_[0]->depth(); }
  [[nodiscard]] bool merges_much(Level level) const override {
    return rules_[0]->merges_much(level);
  }

  Outcome start(Word* state) const override {
    Outcome all = Outcome::accepted;
    for (const Space& rule : rules_) {
      all = combine(all, rule->start(state), state, rule->words());
      state += rule->words();
    }
    return all;
  }

  void advance(Level level, bool is_taken, States parts, Outcome* outcomes,
               CaseTable& table) const override {
    assert(parts.count <= States::kMost);
    std::array<Outcome, States::kMost> all;
    std::array<Outcome, States::kMost> own;
    for (std::size_t at = 0; at < parts.count; ++at) {
      all[at] = outcomes[at] == Outcome::open ? Outcome::accepted : Outcome::rejected;
    }
    for (const Space& rule : rules_) {
      const std::size_t words = rule->words();
      for (std::size_t at = 0; at < parts.count; ++at) {
        own[at] = all[at] == Outcome::rejected ? all[at] : SettledPart::read(parts[at], is_taken);
      }
      rule->advance(level, is_taken, parts, own.data(), table);
      for (std::size_t at = 0; at < parts.count; ++at) {
        all[at] = combine(all[at], own[at], parts[at], words);
      }
      parts.first += words;
    }
    for (std::size_t at = 0; at < parts.count; ++at) {
      if (outcomes[at] == Outcome::open) outcomes[at] = all[at];
    }
  }

 private:
  /// Adds one rule's outcome to that of the rules before it.
  static Outcome combine(Outcome all, Outcome own, Word* part, std::size_t words) {
    if (all == Outcome::rejected || own == Outcome::rejected) return Outcome::rejected;
    if (own == Outcome::open) return own;
    SettledPart::write(own, part, words);
    return all == Outcome::accepted ? own : all;
  }

  std::vector<Space> rules_;
  std::size_t words_ = 0;
};

}  // namespace

Space conjunction(std::vector<Space> rules) {
  assert(!rules.empty());
  if (rules.size() == 1) return std::move(rules[0]);
  return std::make_unique<Conjunction>(std::move(rules));
}

}  // namespace bddstream::graphs
