#include "libproblem/graphs/rule.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// Connectivity of terminals, after Hardy, Lucet and Limnios, "K-terminal network reliability
/// measures with binary decision diagrams" (2007). A component is marked if it holds a terminal.
/// Which terminals it holds, and how many, is forgotten.
class TerminalRule {
 public:
  TerminalRule(const Graph& graph, std::span<const Vertex> terminals, bool is_acyclic)
      : frontier(graph),
        labels_(frontier.slots, 1),
        marks_(graph.vertices),
        is_acyclic_(is_acyclic) {
    assert(terminals.size() >= 2);
    for (const Vertex terminal : terminals) {
      marks_[terminal] = kMarked;
      last_entry_ = std::max(last_entry_, frontier.entries[terminal]);
    }
  }

  [[nodiscard]] std::size_t words() const { return labels_.words(); }

  Outcome start(Word*) const {
    return last_entry_ == kUnreached ? Outcome::rejected : Outcome::open;
  }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    if (step.is_loop()) return without_loop(is_taken && is_acyclic_);
    for (const End& end : step.ends) {
      if (end.enters) labels_.set(state, end.slot, labels_.cell(end.slot, marks_[end.vertex]));
    }
    if (const Outcome outcome = is_taken ? take(state, step) : Outcome::open;
        outcome != Outcome::open) {
      return outcome;
    }
    for (const End& end : step.ends) {
      if (!end.leaves()) continue;
      const bool is_marked = labels_.colour(labels_.get(state, end.slot)) == kMarked;
      if (labels_.vacate(state, end.slot) == kNoSlot && is_marked) return Outcome::rejected;
    }
    return Outcome::open;
  }

  Frontier frontier;

 private:
  static constexpr Word kMarked = 1;

  Outcome take(Word* state, const Step& step) const {
    const Word a = labels_.get(state, step.ends[0].slot);
    const Word b = labels_.get(state, step.ends[1].slot);
    if (is_acyclic_ && a == b) return Outcome::rejected;
    const Word joined = labels_.join(state, a, b, labels_.colour(a | b));
    const bool joins_all = step.index >= last_entry_ && labels_.colour(a & b) == kMarked &&
                           labels_.count_coloured(state, kMarked) == labels_.count(state, joined);
    if (!joins_all) return Outcome::open;
    return is_acyclic_ ? Outcome::accepted_if_rest_zero : Outcome::accepted;
  }

  Labels labels_;
  std::vector<std::uint8_t> marks_;  // By vertex.
  std::uint32_t last_entry_ = 0;     // The step by which all terminals have entered.
  bool is_acyclic_;
};

}  // namespace

Space terminal_rule(const Graph& graph, std::span<const Vertex> terminals, bool is_acyclic) {
  return make_space<TerminalRule>(graph, terminals, is_acyclic);
}

}  // namespace bddstream::graphs
