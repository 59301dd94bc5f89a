#include "libproblem/constraints/solve/from_formula.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/formula/formula_compiler.hpp"
#include "libproblem/constraints/solve/tseitin.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {
namespace {

using formula::Alternatives;
using formula::Kind;
using network::Signal;

/// Takes a formula apart into the smallest constraints whose conjunction it is.
class Splitting {
 public:
  Splitting(const formula::Formula& formula, const PlanOptions& options)
      : formula_(formula),
        options_(options),
        is_opened_(formula.variables.size()),
        vars_(formula.variables.size()),
        seen_(2 * formula.network.size()),
        visits_left_(kVisitsPerOperand * formula.length) {
    for (const std::uint32_t i : formula.variables_from_top()) {
      const formula::Variable& variable = formula.variables[i];
      vars_[i] = problem_.variables();
      problem_.levels.push_back(variable.bound ? kHidden : variable.level);
    }
  }

  Plan planned() && {
    const std::vector<Level> levels = problem_.levels;
    // Long products are built by way of Numbers, which only Functions can use.
    if (!formula_.has_long_products || options_.for_slices || options_.method == Method::search) {
      for (const Signal root : formula_.network.roots) require(root, {});
      if (is_order_open()) add_tseitin(formula_, std::exchange(functions_, {}), vars_, problem_);
      const effort::Outcome<> added = add_functions();
      if (added) return plan(simplify(std::exchange(problem_, {})), options_);
      if (options_.for_slices) added.failure().raise();
    }
    problem_ = {};
    const FunctionManager manager(levels.size(),
                                  {.always_sweep = options_.method == Method::sweep});
    return {.problem = Problem(levels),
            .summary = "built gate by gate in input order",
            .function = build_whole(formula_, vars_, manager)};
  }

 private:
  /// Spreading a clause over a conjunction copies its literals, so it is done only for short ones.
  static constexpr std::size_t kLongestSpreadClause = 8;

  /// Definitions can stand for a tree of exponential size. A formula without them needs fewer
  /// visits than this, and once they are used up constraints are left whole.
  static constexpr std::int64_t kVisitsPerOperand = 16;

  [[nodiscard]] bool is_order_open() const { return options_.ordering != Ordering::input; }
  [[nodiscard]] Kind kind(Signal signal) const { return formula_.kind(signal.node()); }
  [[nodiscard]] bool is_literal(Signal signal) const { return kind(signal) == Kind::variable; }
  [[nodiscard]] bool is_conjunction(Signal signal) const {
    return kind(signal) == Kind::conjunction && !signal.negated();
  }

  [[nodiscard]] std::vector<Lit> literals(std::span<const Signal> signals) const {
    std::vector<Lit> result;
    for (const Signal signal : signals) {
      result.push_back(literal(vars_[signal.node() - 1], !signal.negated()));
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
      --visits_left_;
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
      if (escapes.empty() &&
          (add_as_cardinality(part) || add_as_parity(part) || add_as_projection(part)))
        continue;
      require_one_of(part, escapes);
    }
  }

  void require_one_of(Signal choices, const Alternatives& escapes) {
    Alternatives clause = escapes;
    Alternatives others;
    for (const Signal failure : conjuncts(~choices)) {
      (is_literal(failure) ? clause : others).push_back(~failure);
    }
    if (others.empty()) return problem_.add_clause(literals(clause));
    const bool may_spread = clause.size() <= kLongestSpreadClause && visits_left_ > 0;
    if (may_spread && others.size() == 1 && is_conjunction(others[0]))
      return require(others[0], clause);
    functions_.push_back(escapes);
    functions_.back().push_back(choices);
  }

  bool add_as_cardinality(Signal claim) {
    if (kind(claim) != Kind::sum) return false;
    const network::Sum& sum = formula_.sum(claim.node());
    if (!sum.is_count() ||
        !std::ranges::all_of(sum.operands, [&](Signal s) { return is_literal(s); })) {
      return false;
    }
    std::size_t least = sum.least.get_ui();
    std::size_t most = sum.most.get_ui();
    if (claim.negated()) {
      if (least > 0 && most < sum.operands.size()) return false;
      std::tie(least, most) = least > 0 ? std::pair(std::size_t{0}, least - 1)
                                        : std::pair(most + 1, sum.operands.size());
    }
    problem_.add_between(least, most, literals(sum.operands));
    return true;
  }

  bool add_as_parity(Signal claim) {
    if (kind(claim) != Kind::parity) return false;
    Alternatives leaves;
    for (std::vector<Signal> stack{claim}; !stack.empty();) {
      const Signal next = stack.back();
      stack.pop_back();
      if (--visits_left_ < 0 || (!is_literal(next) && kind(next) != Kind::parity)) return false;
      if (is_literal(next)) leaves.push_back(next);
      for (const Signal fanin : formula_.fanins(next.node())) stack.push_back(fanin);
    }
    leaves[0] = leaves[0] ^ claim.negated();  // The fanins of a parity gate are never negated.
    problem_.add_parity(literals(leaves));
    return true;
  }

  /// A constraint `exists(y: f)` is f with y hidden, provided that y has no other use. Then f takes
  /// part in the choice of the order.
  bool add_as_projection(Signal claim) {
    if (!is_order_open() || kind(claim) != Kind::exists || claim.negated()) return false;
    const formula::Quantifier& quantifier = formula_.quantifier(claim.node());
    for (const network::Node node : quantifier.variables) {
      if (!formula_.variables[node - 1].bound || is_opened_[node - 1]) return false;
    }
    for (const network::Node node : quantifier.variables) is_opened_[node - 1] = true;
    check_stack();
    require(quantifier.body, {});
    return true;
  }

  /// Builds the constraints that are not clauses. One that passes the node limit is added in pieces
  /// that hidden variables join, so that the search can stream a function too large for memory.
  effort::Outcome<> add_functions() {
    if (functions_.empty()) return {};
    const sbdd::Manager manager = problem_.manager();
    std::span<const Alternatives> left = functions_;
    const auto take = [&](const sbdd::Bdd& function) {
      problem_.add_function(function);
      left = left.subspan(1);
    };
    const auto add_all_whole = [&] {
      const effort::ManagerLimits limits(manager, effort::kNoStepLimit, options_.node_limit);
      build_each(formula_, left, vars_, manager, take);
    };
    const auto add_first_in_pieces = [&] {
      build_each(formula_, left.first(1), vars_, manager, take,
                 [&](const sbdd::Bdd& operand) { return named_if_large(operand); });
    };
    while (!left.empty() && !effort::attempt(add_all_whole)) {
      if (options_.on_poor_order) options_.on_poor_order();

      // A hidden variable cannot stand for a function of variables that are yet to be quantified.
      if (!formula_.quantifiers.empty() || !effort::attempt(add_first_in_pieces)) {
        return effort::Shortfall::too_large;
      }
      if (problem_.whole) continue;
      problem_.whole = [kept = std::make_shared<const formula::Formula>(formula_), vars = vars_](
                           const FunctionManager& any) { return build_whole(*kept, vars, any); };
    }
    return {};
  }

  /// A new hidden variable that equals `function`, unless the function is small.
  sbdd::Bdd named_if_large(const sbdd::Bdd& function) {
    if (node_count(function) <= tuning::kLargestPiece) return function;
    sbdd::Manager manager = function.manager();
    sbdd::Bdd name = manager.variable(manager.add_variable());
    problem_.levels.push_back(kHidden);
    problem_.add_function(~(name ^ function));
    return name;
  }

  const formula::Formula& formula_;
  const PlanOptions& options_;
  std::vector<bool> is_opened_;  // By variable: whether add_as_projection() has used it.
  std::vector<Var> vars_;
  Problem problem_;
  std::vector<Alternatives> functions_;
  std::vector<std::uint32_t> seen_;  // By signal: the last walk that came to it.
  std::uint32_t walk_ = 0;
  std::int64_t visits_left_;
};

}  // namespace

Task plan_formula(const formula::Formula& formula, const PlanOptions& options) {
  Header header = formula.header();
  Plan plan = Splitting(formula, options).planned();
  if (options.ordering == Ordering::input) return {std::move(plan), std::move(header)};

  // A variable's source number is the level that the formula gives it.
  auto numbers = detail::consecutive<std::uint32_t>(*header.vars, 1);
  return task_of(std::move(plan), std::move(numbers), *header.vars, header.names);
}

}  // namespace bddstream::solve
