#include "libproblem/solve/from_formula.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/solve/formula_compiler.hpp"

namespace bddstream::solve {

using search::Lit;

namespace {

using formula::NodeIndex;
using formula::Op;

/// "This node has this value", where the node is not a negation.
struct Claim {
  NodeIndex node;
  bool value;
};

class Splitting {
 public:
  Splitting(const formula::Formula& formula, std::size_t node_limit)
      : formula_(formula), node_limit_(node_limit), vars_(formula.variables.size()) {
    std::vector<std::uint32_t> by_level(vars_.size());
    std::iota(by_level.begin(), by_level.end(), 0);
    std::ranges::sort(by_level, {}, [&](std::uint32_t i) { return formula.variables[i].level; });
    for (const std::uint32_t i : by_level) {
      vars_[i] = problem_.variables();
      problem_.levels.push_back(formula.variables[i].level);
    }
  }

  /// The plan for a formula that is one OR of a few products.
  [[nodiscard]] std::optional<Plan> as_product_sum() const {
    std::vector<Lit> single;
    std::vector<Claim> longer;
    gather_choices(claim(formula_.root, true), single, longer);
    const std::size_t count = single.size() + longer.size();
    if (longer.empty() || count < 2 || count > search::ProductSum::kMostProducts)
      return std::nullopt;
    common::Lists<Lit> products;
    for (const Lit lit : single) products.push_back({&lit, 1});
    for (const Claim product : longer) {
      std::vector<Lit> literals;
      std::vector<Claim> others;
      gather_choices({product.node, !product.value}, literals, others);
      if (literals.empty() || !others.empty()) return std::nullopt;
      for (Lit& lit : literals) lit ^= 1;
      products.push_back(literals);
    }
    return Plan{problem_, "walking a sum of products", search::ProductSum(products)};
  }

  search::Problem constraints() && {
    require(claim(formula_.root, true), {});
    return simplify(problem_);
  }

 private:
  /// Spreading a clause over a conjunction copies its literals, so it is done only for short ones.
  static constexpr std::size_t kLongestSpreadClause = 8;

  [[nodiscard]] const formula::Node& node(Claim c) const { return formula_.nodes[c.node]; }
  [[nodiscard]] std::span<const NodeIndex> operands(Claim c) const {
    return formula_.operands(node(c));
  }

  [[nodiscard]] Claim claim(NodeIndex index, bool value) const {
    Claim result{index, value};
    while (node(result).op == Op::negation) result = {operands(result)[0], !result.value};
    return result;
  }

  [[nodiscard]] bool needs_all(Claim c) const {
    return node(c).op == (c.value ? Op::conjunction : Op::disjunction);
  }

  [[nodiscard]] Lit literal_of(Claim c) const {
    return search::literal(vars_[node(c).variable], c.value);
  }

  /// Adds "one of `escapes` holds, or the claim does".
  void require(Claim c, const std::vector<Lit>& escapes) {
    check_stack();
    throw_if_stop_requested();
    if (needs_all(c)) {
      for (const NodeIndex operand : operands(c)) require(claim(operand, c.value), escapes);
      return;
    }
    if (escapes.empty() && add_as_filter(c)) return;
    std::vector<Lit> literals = escapes;
    std::vector<Claim> others;
    gather_choices(c, literals, others);
    if (others.empty()) return problem_.add_clause(std::move(literals));
    if (others.size() == 1 && needs_all(others[0]) && literals.size() <= kLongestSpreadClause) {
      return require(others[0], literals);
    }
    if (!compiler_) compiler_.emplace(formula_, vars_, problem_, node_limit_);
    compiler_->require(c.node, c.value, escapes);
  }

  void gather_choices(Claim c, std::vector<Lit>& literals, std::vector<Claim>& others) const {
    if (node(c).op == Op::variable) return literals.push_back(literal_of(c));
    if (!needs_all({c.node, !c.value})) return others.push_back(c);
    check_stack();
    for (const NodeIndex operand : operands(c)) {
      gather_choices(claim(operand, c.value), literals, others);
    }
  }

  bool add_as_filter(Claim c) {
    if (node(c).op != Op::between || !c.value) return false;
    std::vector<Lit> literals;
    for (const NodeIndex operand : operands(c)) {
      const Claim counted = claim(operand, true);
      if (node(counted).op != Op::variable) return false;
      literals.push_back(literal_of(counted));
    }
    std::ranges::sort(literals);
    if (std::ranges::adjacent_find(literals, {}, search::var_of) != literals.end()) return false;
    problem_.add_quota(node(c).least, literals);
    for (Lit& lit : literals) lit ^= 1;
    problem_.add_quota(literals.size() - node(c).most, literals);
    return true;
  }

  const formula::Formula& formula_;
  std::size_t node_limit_;
  std::vector<search::Var> vars_;
  search::Problem problem_;
  std::optional<FormulaCompiler> compiler_;
};

}  // namespace

Task plan_formula(const formula::Formula& formula, const PlanOptions& options) {
  Header header;
  header.vars = 0;
  for (const formula::Variable& variable : formula.variables) {
    header.vars = std::max(*header.vars, variable.level);
    if (variable.named) header.names[variable.level] = variable.name;
  }
  Splitting splitting(formula, options.node_limit);
  if (options.method == Method::automatic && !options.for_slices) {
    if (auto direct = splitting.as_product_sum()) return {std::move(*direct), std::move(header)};
  }
  const search::Problem problem = std::move(splitting).constraints();
  return {plan(problem, options), std::move(header)};
}

}  // namespace bddstream::solve
