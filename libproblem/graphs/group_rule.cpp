#include <set>

#include "libproblem/graphs/rule.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// Trees, forests and groups of vertices, after Kawahara, Inoue, Iwashita and Minato. A component
/// has the colour of the group whose vertices it holds. Once it holds them all, it no longer
/// matters which group that was, so the colour is forgotten.
class GroupRule {
 public:
  GroupRule(const Graph& graph, const std::vector<std::vector<Vertex>>& groups, bool is_acyclic)
      : frontier(graph),
        colours_(graph.vertices, kUntouched),
        last_entries_(kFirstGroup),
        is_acyclic_(is_acyclic),
        counts_plain_(!groups.empty()),
        labels_(0, 0) {
    for (const std::vector<Vertex>& group : groups) add({group.begin(), group.end()});
    labels_ = Labels(frontier.slots, counts_plain_ ? std::bit_width(last_entries_.size() - 1) : 0);
  }

  /// After the labels comes the number of plain components that are finished.
  [[nodiscard]] std::size_t words() const { return labels_.words() + (plain_wanted_ > 0 ? 1 : 0); }

  Outcome start(Word*) const { return is_impossible_ ? Outcome::rejected : Outcome::open; }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    if (step.is_loop()) return without_loop(is_taken);
    for (const End& end : step.ends) {
      if (end.enters) labels_.set(state, end.slot, labels_.cell(end.slot, colours_[end.vertex]));
    }
    if (is_taken && !take(state, step)) return Outcome::rejected;
    for (const End& end : step.ends) {
      if (!end.leaves()) continue;
      const Word colour = labels_.colour(labels_.get(state, end.slot));
      if (labels_.vacate(state, end.slot) != kNoSlot) continue;
      if (colour >= kFirstGroup) return Outcome::rejected;
      const Outcome outcome = colour == kPlain ? finish_plain(state) : Outcome::open;
      if (outcome != Outcome::open) return outcome;
    }
    return Outcome::open;
  }

  bool accepts_at_end(const Word* state) const {
    return plain_wanted_ == 0 || state[labels_.words()] == plain_wanted_;
  }

  Frontier frontier;

 private:
  static constexpr Word kUntouched = 0;
  static constexpr Word kPlain = 1;  // It has an edge, and no vertex of a group.
  static constexpr Word kWhole = 2;  // It holds all of a group.
  static constexpr Word kFirstGroup = 3;

  void add(const std::set<Vertex>& group) {
    if (group.empty()) return void(++plain_wanted_);
    has_groups_ = true;
    const Word colour = group.size() == 1 ? kWhole : last_entries_.size();
    std::uint32_t last_entry = 0;
    for (const Vertex vertex : group) {
      is_impossible_ |= colours_[vertex] != kUntouched;
      colours_[vertex] = colour;
      last_entry = std::max(last_entry, frontier.entries[vertex]);
    }
    if (colour == kWhole) return;
    is_impossible_ |= last_entry == kUnreached;
    last_entries_.push_back(last_entry);
  }

  bool take(Word* state, const Step& step) const {
    const Word a = labels_.get(state, step.ends[0].slot);
    const Word b = labels_.get(state, step.ends[1].slot);
    if (a == b) return !is_acyclic_;
    const Word low = std::min(labels_.colour(a), labels_.colour(b));
    const Word high = std::max(labels_.colour(a), labels_.colour(b));
    if (low == kWhole || (low > kWhole && low != high)) return false;
    const Word joined = labels_.join(state, a, b, counts_plain_ ? std::max(high, kPlain) : 0);
    if (low > kWhole && step.index >= last_entries_[low] &&
        labels_.count_coloured(state, low) == labels_.count(state, joined)) {
      labels_.replace(state, joined, labels_.cell(labels_.leader(joined), kWhole));
    }
    return true;
  }

  Outcome finish_plain(Word* state) const {
    if (plain_wanted_ == 0 || ++state[labels_.words()] > plain_wanted_) return Outcome::rejected;
    if (has_groups_ || state[labels_.words()] < plain_wanted_) return Outcome::open;
    return labels_.count_coloured(state, kPlain) == 0 ? Outcome::accepted_if_rest_zero
                                                      : Outcome::rejected;
  }

  std::vector<Word> colours_;                // By vertex.
  std::vector<std::uint32_t> last_entries_;  // By colour, the step by which its group has entered.
  Word plain_wanted_ = 0;
  bool is_acyclic_;
  bool counts_plain_;
  bool has_groups_ = false;
  bool is_impossible_ = false;
  Labels labels_;
};

}  // namespace

Space group_rule(const Graph& graph, const std::vector<std::vector<Vertex>>& groups,
                 bool is_acyclic) {
  return make_space<GroupRule>(graph, groups, is_acyclic);
}

}  // namespace bddstream::graphs
