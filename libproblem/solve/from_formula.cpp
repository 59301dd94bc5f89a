#include "libproblem/solve/from_formula.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/stop.hpp"
#include "libproblem/solve/formula_compiler.hpp"

namespace bddstream::solve {
namespace {

using formula::Kind;
using network::Signal;
using search::Lit;

/// Takes a formula apart into the smallest constraints whose conjunction it is.
class Splitting {
 public:
  explicit Splitting(const formula::Formula& formula)
      : formula_(formula), vars_(formula.variables.size()), seen_(2 * formula.network.size()) {
    std::vector<std::uint32_t> by_level(vars_.size());
    std::iota(by_level.begin(), by_level.end(), 0);
    std::ranges::sort(by_level, {}, [&](std::uint32_t i) { return formula.variables[i].level; });
    for (const std::uint32_t i : by_level) {
      vars_[i] = problem_.variables();
      problem_.levels.push_back(formula.variables[i].level);
    }
  }

  search::Problem constraints(std::size_t node_limit) && {
    for (const Signal root : formula_.network.roots) require(root, {});
    add_functions(formula_, functions_, vars_, node_limit, problem_);
    return simplify(problem_);
  }

 private:
  /// Spreading a clause over a conjunction copies its literals, so it is done only for short ones.
  static constexpr std::size_t kLongestSpreadClause = 8;

  [[nodiscard]] Kind kind(Signal signal) const { return formula_.kind(signal.node()); }
  [[nodiscard]] bool is_literal(Signal signal) const { return kind(signal) == Kind::variable; }
  [[nodiscard]] bool is_conjunction(Signal signal) const {
    return kind(signal) == Kind::conjunction && !signal.negated();
  }

  [[nodiscard]] std::vector<Lit> literals(std::span<const Signal> signals) const {
    std::vector<Lit> result;
    for (const Signal signal : signals) {
      result.push_back(search::literal(vars_[signal.node() - 1], !signal.negated()));
    }
    return result;
  }

  /// The different signals, none of them a conjunction, that all hold just where `whole` does.
  std::vector<Signal> conjuncts(Signal whole) {
    ++walk_;
    std::vector<Signal> parts;
    for (std::vector<Signal> stack{whole}; !stack.empty();) {
      const Signal next = stack.back();
      stack.pop_back();
      if (std::exchange(seen_[next.code()], walk_) == walk_) continue;
      if (is_conjunction(next)) {
        const std::span<const Signal> fanins = formula_.fanins(next.node());
        stack.insert(stack.end(), fanins.rbegin(), fanins.rend());
      } else if (next != Signal::constant(true)) {
        parts.push_back(next);
      }
    }
    return parts;
  }

  /// Adds "one of the literals `escapes` holds, or `claim` does".
  void require(Signal claim, const Alternatives& escapes) {
    for (const Signal part : conjuncts(claim)) {
      throw_if_stop_requested();
      if (!escapes.empty() || !add_as_filter(part)) require_one_of(part, escapes);
    }
  }

  void require_one_of(Signal choices, const Alternatives& escapes) {
    Alternatives clause = escapes;
    Alternatives others;
    for (const Signal failure : conjuncts(~choices)) {
      (is_literal(failure) ? clause : others).push_back(~failure);
    }
    if (others.empty()) return problem_.add_clause(literals(clause));
    if (others.size() == 1 && is_conjunction(others[0]) && clause.size() <= kLongestSpreadClause) {
      return require(others[0], clause);
    }
    functions_.push_back(escapes);
    functions_.back().push_back(choices);
  }

  bool add_as_filter(Signal claim) {
    if (kind(claim) != Kind::sum || claim.negated()) return false;
    const formula::Sum& sum = formula_.sum(claim.node());
    if (!std::ranges::all_of(sum.operands, [&](Signal s) { return is_literal(s); })) return false;
    std::vector<Lit> counted = literals(sum.operands);
    std::ranges::sort(counted);
    if (std::ranges::adjacent_find(counted, {}, search::var_of) != counted.end()) return false;
    problem_.add_quota(sum.least, counted);
    for (Lit& lit : counted) lit ^= 1;
    problem_.add_quota(counted.size() - sum.most, counted);
    return true;
  }

  const formula::Formula& formula_;
  std::vector<search::Var> vars_;
  search::Problem problem_;
  std::vector<Alternatives> functions_;
  std::vector<std::uint32_t> seen_;  // By signal: the last walk that came to it.
  std::uint32_t walk_ = 0;
};

}  // namespace

Task plan_formula(const formula::Formula& formula, const PlanOptions& options) {
  Header header;
  header.vars = 0;
  for (const formula::Variable& variable : formula.variables) {
    header.vars = std::max(*header.vars, variable.level);
    if (variable.named) header.names[variable.level] = variable.name;
  }
  return {plan(Splitting(formula).constraints(options.node_limit), options), std::move(header)};
}

}  // namespace bddstream::solve
