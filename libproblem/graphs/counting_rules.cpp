#include <bit>

#include "libproblem/graphs/rule.hpp"
#include "libproblem/graphs/rules.hpp"

namespace bddstream::graphs {
namespace {

/// The degrees of vertices, and so also matchings. A cell holds one more than the degree so far, or
/// 0 once every degree that the vertex can still reach is allowed.
class DegreeRule {
 public:
  DegreeRule(const Graph& graph, const std::vector<NumberSet>& allowed)
      : frontier(graph, [&](const Edge&, Vertex end) { return !allowed[end].is_everything(); }),
        allowed_(allowed),
        cells_(frontier.slots, std::bit_width(largest_cell())) {}

  [[nodiscard]] std::size_t words() const { return cells_.words(); }

  Outcome start(Word*) const {
    for (Vertex vertex = 0; vertex < allowed_.size(); ++vertex) {
      if (!allowed_[vertex].has_any_of(0, frontier.degrees[vertex])) return Outcome::rejected;
    }
    return Outcome::open;
  }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    for (const End& end : step.ends) {
      if (end.slot == kNoSlot) continue;
      const Word cell = end.enters ? 1 : cells_.get(state, end.slot);
      if (cell == kSatisfied) continue;
      const std::uint32_t degree = is_taken ? cell : cell - 1;
      const NumberSet& allowed = allowed_[end.vertex];
      if (!allowed.has_any_of(degree, degree + end.remaining)) return Outcome::rejected;
      const bool is_satisfied = allowed.has_all_of(degree, degree + end.remaining);
      cells_.set(state, end.slot, is_satisfied ? kSatisfied : degree + 1);
    }
    const bool is_done = step.unentered == 0 && !cells_.any(state, ~kSatisfied);
    return is_done ? Outcome::accepted : Outcome::open;
  }

  static bool accepts_at_end(const Word*) { return true; }

  Frontier frontier;

 private:
  static constexpr Word kSatisfied = 0;

  [[nodiscard]] std::uint32_t largest_cell() const {
    std::uint32_t largest = 0;
    for (Vertex vertex = 0; vertex < allowed_.size(); ++vertex) {
      largest = std::max(largest, std::min(frontier.degrees[vertex], allowed_[vertex].horizon()));
    }
    return largest;
  }

  std::vector<NumberSet> allowed_;  // By vertex.
  Cells cells_;
};

Frontier without_vertices(const Graph& graph) {
  return {graph, [](const Edge&, Vertex) { return false; }};
}

/// The number of edges, which is the whole state.
class EdgeCountRule {
 public:
  EdgeCountRule(const Graph& graph, NumberSet allowed)
      : frontier(without_vertices(graph)), allowed_(std::move(allowed)) {}

  static std::size_t words() { return 1; }
  Outcome start(Word*) const { return judge(0, frontier.steps.size()); }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    *state += is_taken ? 1 : 0;
    return judge(*state, frontier.steps.size() - step.index - 1);
  }

  Frontier frontier;

 private:
  [[nodiscard]] Outcome judge(std::uint32_t count, std::uint32_t remaining) const {
    if (allowed_.has_all_of(count, count + remaining)) return Outcome::accepted;
    if (allowed_.has_any_of(count + 1, count + remaining)) return Outcome::open;
    return allowed_.has(count) ? Outcome::accepted_if_rest_zero : Outcome::rejected;
  }

  NumberSet allowed_;
};

/// A weighted sum of edges, whose bits are the whole state.
class LinearRule {
 public:
  LinearRule(const Graph& graph, LinearConstraint constraint)
      : frontier(without_vertices(graph)),
        constraint_(std::move(constraint)),
        rests_(graph.edges.size() + 1) {
    assert(constraint_.coefficients.size() == graph.edges.size());
    for (std::size_t at = graph.edges.size(); at-- > 0;) {
      const double coefficient = constraint_.coefficients[at];
      rests_[at] = {rests_[at + 1].least + std::min(coefficient, 0.0),
                    rests_[at + 1].most + std::max(coefficient, 0.0)};
    }
  }

  static std::size_t words() { return 1; }
  Outcome start(Word*) const { return judge(0, rests_[0]); }

  Outcome decide(Word* state, const Step& step, bool is_taken) const {
    const double term = is_taken ? constraint_.coefficients[step.index] : 0;
    const double sum = std::bit_cast<double>(*state) + term;
    *state = std::bit_cast<Word>(sum);
    return judge(sum, rests_[step.index + 1]);
  }

  Frontier frontier;

 private:
  /// What the edges from some step on can add.
  struct Rest {
    double least = 0;
    double most = 0;
  };

  [[nodiscard]] Outcome judge(double sum, Rest rest) const {
    const double least = sum + rest.least;
    const double most = sum + rest.most;
    if (most < constraint_.least || least > constraint_.most) return Outcome::rejected;
    const bool is_sure = least >= constraint_.least && most <= constraint_.most;
    return is_sure ? Outcome::accepted : Outcome::open;
  }

  LinearConstraint constraint_;
  std::vector<Rest> rests_;
};

}  // namespace

Space degree_rule(const Graph& graph, const std::vector<NumberSet>& degrees) {
  return make_space<DegreeRule>(graph, degrees);
}

Space edge_count_rule(const Graph& graph, const NumberSet& counts) {
  return make_space<EdgeCountRule>(graph, counts);
}

Space linear_rule(const Graph& graph, const LinearConstraint& constraint) {
  return make_space<LinearRule>(graph, constraint);
}

}  // namespace bddstream::graphs
