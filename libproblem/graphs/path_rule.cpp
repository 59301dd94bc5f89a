#include <array>

#include "libproblem/graphs/remaining_distances.hpp"
#include "libproblem/graphs/rule.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// Simple paths and cycles, by the mate array of Knuth's Simpath (The Art of Computer Programming,
/// 7.1.4, exercise 225). The edges taken so far form fragments, and the cell of a fragment's open
/// end names its other end.
class PathRule {
 public:
  PathRule(const Graph& graph, const Constraints& constraints)
      : frontier(graph),
        code_bits_(std::bit_width(kMate + frontier.slots - 1)),
        head_(graph.is_directed ? Word{1} << code_bits_ : 0),
        cells_(frontier.slots, code_bits_ + (graph.is_directed ? 1 : 0)),
        is_cycle_(constraints.shape == Shape::cycles),
        is_spanning_(constraints.is_spanning),
        from_(is_cycle_ ? kUnreached : constraints.from.value_or(kUnreached)),
        to_(is_cycle_ ? kUnreached : constraints.to.value_or(kUnreached)),
        free_ends_(is_cycle_ ? 0 : (constraints.from ? 0 : 1) + (constraints.to ? 0 : 1)) {}

  [[nodiscard]] std::size_t words() const { return cells_.words(); }

  Outcome start(Word*) const {
    return is_spanning_ && frontier.has_isolated_vertex() ? Outcome::rejected : Outcome::open;
  }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    return step.is_loop() ? without_loop(is_taken) : decide_case(state, step, is_taken).outcome;
  }

  /// The cells at an edge's ends say which other cells name them. So they alone decide what
  /// changes, except where the path ends.
  static constexpr bool kHasCases = true;
  [[nodiscard]] std::size_t cases() const { return std::size_t{1} << 2 * cells_.bits(); }
  [[nodiscard]] auto case_finder(const Step& step) const {
    return [a = cells_.reader(step.ends[0].slot), b = cells_.reader(step.ends[1].slot),
            bits = cells_.bits()](const Word* state) { return a(state) << bits | b(state); };
  }

  Decision decide_case(Word* state, const Step& step, bool is_taken) const {
    for (const End& end : step.ends) {
      if (!end.enters) continue;
      const Word entry = end.vertex == from_ ? kAnchored | head_ : kAnchored;
      cells_.set(state, end.slot, is_given_end(end.vertex) ? entry : kUntouched);
    }
    Decision decision = is_taken ? take(state, step) : Decision{Outcome::open};
    for (const End& end : step.ends) {
      if (decision.outcome != Outcome::open) break;
      const Decision next = look_ahead(state, step, end);
      decision = {next.outcome, decision.holds_for_case && next.holds_for_case};
    }
    return decision;
  }

  Frontier frontier;

 protected:
  [[nodiscard]] unsigned free_ends() const { return free_ends_; }

  /// The most edges that can still be taken. Each uses up two of the places that the vertices have
  /// left for edges, which is two for an untouched vertex and one for an open end.
  [[nodiscard]] unsigned most_rest(const Word* state, const Step& step) const {
    unsigned places = 2 * (step.unentered + cells_.count(state, kUntouched));
    for_each_open_end(state, [&](Slot, Slot) { ++places; });
    return places / 2;
  }

  /// Calls visit(slot, other) for each open end. `other` is the slot that a path must not lead it
  /// to, or kNoSlot.
  template <class Visit>
  void for_each_open_end(const Word* state, Visit visit) const {
    for (Slot slot = 0; slot < frontier.slots; ++slot) {
      const Word cell = cells_.get(state, slot) & ~head_;
      if (cell > kUntouched) visit(slot, cell == kAnchored || is_cycle_ ? kNoSlot : cell - kMate);
    }
  }

 private:
  static constexpr Word kFull = 0;  // The vertex takes no more edges, or the slot is vacant.
  static constexpr Word kUntouched = 1;
  static constexpr Word kAnchored = 2;  // The fragment's other end is an end of the whole path.
  static constexpr Word kMate = 3;      // Added to the slot of the fragment's other end.

  [[nodiscard]] bool is_given_end(Vertex vertex) const { return vertex == from_ || vertex == to_; }

  Decision take(Word* state, const Step& step) const {
    const Slot a = step.ends[0].slot;
    const Slot b = step.ends[1].slot;
    const Word at_a = cells_.get(state, a);
    const Word at_b = cells_.get(state, b);
    if (at_a == kFull || at_b == kFull) return {Outcome::rejected};
    if (head_ != 0 && ((at_a != kUntouched && (at_a & head_) == 0) || (at_b & head_) != 0)) {
      return {Outcome::rejected};
    }
    const Word tail = at_a == kUntouched ? kMate + a : at_a & ~head_;
    const Word head = at_b == kUntouched ? kMate + b : at_b;
    cells_.set(state, a, kFull);
    cells_.set(state, b, kFull);
    if (tail == kMate + b)
      return is_cycle_ ? Decision{complete(state, step), false} : Decision{Outcome::rejected};
    if (tail == kAnchored && head == kAnchored) return {complete(state, step), false};
    if (tail != kAnchored) cells_.set(state, tail - kMate, head);
    if (head != kAnchored) cells_.set(state, head - kMate, tail | head_);
    return {Outcome::open};
  }

  /// Settles a vertex whose remaining edges are too few to matter, or too few for what it needs.
  Decision look_ahead(Word* state, const Step& step, const End& end) const {
    const bool can_go_on = end.outgoing > 0 || (head_ == 0 && !end.leaves());
    const bool can_arrive = end.remaining > (head_ == 0 ? 0 : end.outgoing);
    const bool can_pass = can_go_on && can_arrive && end.remaining > 1;
    if (can_pass || (free_ends_ > 0 && !end.leaves())) return {Outcome::open};
    const Word cell = cells_.get(state, end.slot);
    if (cell <= kUntouched) {
      cells_.set(state, end.slot, kFull);
      return {is_spanning_ && cell == kUntouched ? Outcome::rejected : Outcome::open};
    }
    if ((cell & head_) != 0 ? can_go_on : can_arrive) return {Outcome::open};
    if (free_ends_ == 0) return {Outcome::rejected};
    return {end_path_at(state, step, end), false};
  }

  /// An open end that leaves the frontier must be an end of the whole path.
  Outcome end_path_at(Word* state, const Step& step, const End& end) const {
    const auto has_entered = [&](Vertex vertex) {
      return vertex != kUnreached && frontier.entries[vertex] <= step.index ? 1U : 0U;
    };
    const unsigned used_ends =
        cells_.count(state, kAnchored, ~head_) - has_entered(from_) - has_entered(to_);
    if (is_given_end(end.vertex) || used_ends == free_ends_) return Outcome::rejected;
    const Word other = cells_.get(state, end.slot) & ~head_;
    cells_.set(state, end.slot, kFull);
    if (other == kAnchored) return complete(state, step);
    cells_.set(state, other - kMate, kAnchored | (cells_.get(state, other - kMate) & head_));
    return Outcome::open;
  }

  /// The path or cycle is whole, so there must be no other fragment.
  Outcome complete(const Word* state, const Step& step) const {
    const bool fails = is_spanning_ ? step.unentered > 0 || cells_.any(state, ~kFull)
                                    : cells_.any(state, ~kUntouched);
    return fails ? Outcome::rejected : Outcome::accepted_if_rest_zero;
  }

  unsigned code_bits_;
  Word head_;  // In a directed graph, the bit of an open end that needs an outgoing edge.
  Cells cells_;
  bool is_cycle_;
  bool is_spanning_;
  Vertex from_;
  Vertex to_;
  unsigned free_ends_;  // The ends of the path that are not given.
};

/// Paths and cycles with a limit on their length, which is one more word of the state. The open
/// ends must still be joined in pairs. So a set is rejected once the edges that it may still take
/// are fewer than half the distances from each open end to the nearest other one. All lengths
/// that can no longer pass the limit count as the greatest of them, so that their states merge.
class ShortPathRule : public PathRule {
 public:
  ShortPathRule(const Graph& graph, const Constraints& constraints)
      : PathRule(graph, constraints), longest_(constraints.edge_counts.most()) {
    for (const auto& end : {constraints.from, constraints.to}) {
      if (end && constraints.shape == Shape::paths) given_ends_.push_back(*end);
    }
    distances_ = RemainingDistances::of(frontier, given_ends_);
  }

  static constexpr bool kHasCases = false;

  [[nodiscard]] std::size_t words() const { return PathRule::words() + 1; }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    Word& length = state[PathRule::words()];
    if (is_taken && ++length > longest_) return Outcome::rejected;
    const Outcome outcome = PathRule::decide(state, step, is_taken);
    if (outcome != Outcome::open || step.is_loop()) return outcome;
    if (const unsigned most = most_rest(state, step); length + most <= longest_) {
      length = longest_ - most;
      return Outcome::open;
    }
    return length + least_rest(state, step) > longest_ ? Outcome::rejected : Outcome::open;
  }

 private:
  /// An end of the path that is not given lets one open end stop where it is.
  unsigned least_rest(const Word* state, const Step& step) const {
    if (!distances_) return 0;
    std::array<std::pair<Slot, Slot>, RemainingDistances::kMostPlaces> ends;
    std::size_t count = 0;
    for_each_open_end(state, [&](Slot slot, Slot other) { ends[count++] = {slot, other}; });
    for (Slot at = 0; at < given_ends_.size(); ++at) {
      if (frontier.entries[given_ends_[at]] > step.index)
        ends[count++] = {frontier.slots + at, kNoSlot};
    }
    unsigned sum = 0;
    std::array<unsigned, 2> farthest{};
    for (const auto& [slot, barred] : std::span(ends).first(count)) {
      const std::uint8_t* const row = distances_->after(step, slot);
      unsigned nearest = RemainingDistances::kFar;
      for (const auto& [other, unused] : std::span(ends).first(count)) {
        if (other != slot && other != barred) nearest = std::min<unsigned>(nearest, row[other]);
      }
      sum += nearest;
      farthest = {std::max(farthest[0], nearest),
                  std::max(farthest[1], std::min(farthest[0], nearest))};
    }
    for (unsigned at = 0; at < free_ends(); ++at) sum -= farthest[at];
    return (sum + 1) / 2;
  }

  std::uint32_t longest_;
  std::vector<Vertex> given_ends_;
  std::optional<RemainingDistances> distances_;
};

}  // namespace

Space path_rule(const Graph& graph, const Constraints& constraints) {
  if (constraints.edge_counts.most() < graph.edges.size()) {
    return make_space<ShortPathRule>(graph, constraints);
  }
  return make_space<PathRule>(graph, constraints);
}

}  // namespace bddstream::graphs
