#include "libproblem/graphs/rule.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// Divisions into connected parts, after Kawahara, Horiyama, Hotta and Minato, "Generating all
/// patterns of graph partitions within a disparity bound" (2017). An edge that is left out runs
/// between two parts, so its two components must never be joined.
///
/// A state has the labels, the number of finished parts, and a bit for each such pair of leaders.
class PartitionRule {
 public:
  PartitionRule(const Graph& graph, NumberSet parts)
      : frontier(graph),
        parts_(std::move(parts)),
        labels_(frontier.slots, 0),
        pairs_(frontier.slots * (frontier.slots - 1) / 2, 1) {}

  [[nodiscard]] std::size_t words() const { return labels_.words() + 1 + pairs_.words(); }

  Outcome start(Word* state) const {
    state[labels_.words()] = std::ranges::count(frontier.degrees, 0U);
    return Outcome::open;
  }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    if (step.is_loop()) return is_taken ? Outcome::open : Outcome::rejected;
    for (const End& end : step.ends) {
      if (end.enters) labels_.set(state, end.slot, labels_.cell(end.slot, 0));
    }
    if (!(is_taken ? take(state, step) : leave_out(state, step))) return Outcome::rejected;
    Word& finished = state[labels_.words()];
    for (const End& end : step.ends) {
      if (!end.leaves()) continue;
      const Slot leader = labels_.leader(labels_.get(state, end.slot));
      const Slot heir = labels_.vacate(state, end.slot);
      if (heir != leader) move_pairs(state, leader, heir);
      if (heir == kNoSlot && finished < parts_.horizon()) ++finished;
    }
    const bool is_possible =
        parts_.has_any_of(finished + std::min(step.unfinished, 1U), finished + step.unfinished);
    return is_possible ? Outcome::open : Outcome::rejected;
  }

  bool accepts_at_end(const Word* state) const { return parts_.has(state[labels_.words()]); }

  Frontier frontier;

 private:
  static Slot pair_of(Slot a, Slot b) {
    return std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b);
  }
  Word* pairs_in(Word* state) const { return state + labels_.words() + 1; }

  bool take(Word* state, const Step& step) const {
    const Word a = labels_.get(state, step.ends[0].slot);
    const Word b = labels_.get(state, step.ends[1].slot);
    if (a == b) return true;
    const Slot kept = labels_.leader(std::min(a, b));
    const Slot dropped = labels_.leader(std::max(a, b));
    if (pairs_.get(pairs_in(state), pair_of(kept, dropped)) != 0) return false;
    labels_.join(state, a, b, 0);
    move_pairs(state, dropped, kept);
    return true;
  }

  bool leave_out(Word* state, const Step& step) const {
    const Slot a = labels_.leader(labels_.get(state, step.ends[0].slot));
    const Slot b = labels_.leader(labels_.get(state, step.ends[1].slot));
    if (a != b) pairs_.set(pairs_in(state), pair_of(a, b), 1);
    return a != b;
  }

  /// Gives the pairs of a leader to another, or drops them if that is kNoSlot.
  void move_pairs(Word* state, Slot from, Slot to) const {
    Word* const pairs = pairs_in(state);
    for (Slot other = 0; other < frontier.slots; ++other) {
      if (other == from || pairs_.get(pairs, pair_of(from, other)) == 0) continue;
      pairs_.set(pairs, pair_of(from, other), 0);
      if (to != kNoSlot) pairs_.set(pairs, pair_of(to, other), 1);
    }
  }

  NumberSet parts_;
  Labels labels_;
  Cells pairs_;
};

}  // namespace

Space partition_rule(const Graph& graph, const NumberSet& parts) {
  return make_space<PartitionRule>(graph, parts);
}

}  // namespace bddstream::graphs
