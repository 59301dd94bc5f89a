#include "libproblem/solve/formula_compiler.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "bddstream/deep_stack.hpp"
#include "libproblem/common/fallback.hpp"

namespace bddstream::solve {
namespace {

using formula::Kind;
using network::Node;
using network::Signal;
using sbdd::Bdd;

std::vector<Signal> joined(std::span<const Alternatives> constraints) {
  std::vector<Signal> all;
  for (const Alternatives& each : constraints) all.insert(all.end(), each.begin(), each.end());
  return all;
}

class FormulaCompiler {
 public:
  /// Applied to every operand, and may put something smaller in its place.
  using Abbreviate = std::function<Bdd(const Bdd&)>;

  /// Each of `constraints` may be built once.
  FormulaCompiler(const formula::Formula& formula, std::span<const Alternatives> constraints,
                  std::span<const search::Var> vars, sbdd::Manager manager,
                  Abbreviate abbreviate = std::identity())
      : formula_(formula),
        cones_(formula, joined(constraints)),
        vars_(vars),
        manager_(std::move(manager)),
        abbreviate_(std::move(abbreviate)) {}

  Bdd any_of(const Alternatives& signals) {
    std::vector<Bdd> failures;
    for (const Signal signal : signals) failures.push_back(value(~signal));
    return ~fold(Kind::conjunction, failures);
  }

 private:
  struct Shared {
    Bdd function;
    std::uint32_t readers_left;
  };

  /// A gate on a spine: the path from a node down through the largest subtree at each step. It
  /// ends at a quantifier, whose value at a point does not follow from its operands' values there.
  struct Link {
    Node node;
    std::vector<Signal> operands;
    std::size_t inner;  ///< The operand that is the next link; past the end for the last link.
  };

  /// The value of some links where the one below them is false, and where it is true.
  struct Cases {
    Bdd low;
    Bdd high;

    [[nodiscard]] Cases through(const std::function<Bdd(const Bdd&)>& step) const {
      const Bdd first = step(low);
      return {first, high == low ? first : step(high)};
    }
  };

  static Bdd signed_as(Signal signal, const Bdd& f) { return signal.negated() ? ~f : f; }

  Bdd value(Signal signal) {
    const Node node = signal.node();
    if (node == 0) return manager_.constant(signal.negated());
    if (formula_.kind(node) == Kind::variable) {
      return signed_as(signal, manager_.variable(vars_[node - 1]));
    }
    return signed_as(signal, cones_.readers(node) > 1 ? shared_value(node) : build(node));
  }

  Bdd shared_value(Node node) {
    if (!shared_.contains(node)) shared_[node] = {abbreviate_(build(node)), cones_.readers(node)};
    Shared& entry = shared_[node];
    Bdd function = entry.function;
    if (--entry.readers_left == 0) shared_.erase(node);
    return function;
  }

  Bdd build(Node node) {
    check_stack();
    const auto size = [&](Signal operand) { return cones_.tree_size(operand.node()); };
    std::vector<Link> spine;
    while (true) {
      std::vector<Signal> operands = cones_.operands(node);
      const Signal largest = std::ranges::max(operands, {}, size);
      const bool ends = size(largest) == 0 || formula_.kind(node) == Kind::exists;
      const auto inner = ends ? operands.end() : std::ranges::find(operands, largest);
      const std::size_t place = inner - operands.begin();
      spine.push_back({node, std::move(operands), place});
      if (ends) return along(spine).low;
      node = largest.node();
    }
  }

  /// Working outwards, each link of ((a | b) & c) | d ... would walk all that is built so far. So a
  /// long spine is halved, and its outer half is built apart, for both values of the inner one.
  Cases along(std::span<const Link> links) {
    constexpr std::size_t kShortSpine = 16;
    if (links.size() <= kShortSpine) {
      Cases cases{manager_.constant(false), manager_.constant(true)};
      for (std::size_t i = links.size(); i-- > 0;) cases = apply_link(links[i], cases);
      return cases;
    }
    const Cases inner = along(links.subspan(links.size() / 2));
    const Cases outer = along(links.first(links.size() / 2));
    const Bdd high = abbreviate_(outer.high);
    const Bdd low = abbreviate_(outer.low);
    return inner.through([&](const Bdd& f) { return ite(abbreviate_(f), high, low); });
  }

  Cases apply_link(const Link& link, const Cases& inner) {
    std::vector<Bdd> operands(link.operands.size());
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i != link.inner) operands[i] = abbreviate_(value(link.operands[i]));
    }
    if (link.inner == operands.size()) {
      const Bdd result = combine(link.node, operands);
      return {result, result};
    }
    return inner.through([&](const Bdd& f) {
      operands[link.inner] = abbreviate_(signed_as(link.operands[link.inner], f));
      return combine(link.node, operands);
    });
  }

  Bdd combine(Node node, std::vector<Bdd> operands) {
    const Kind kind = formula_.kind(node);
    if (kind == Kind::choice) return ite(operands[0], operands[1], operands[2]);
    if (kind == Kind::sum)
      return build_sum(manager_, formula_.sum(node), std::span<const Bdd>(operands));
    std::ranges::stable_sort(operands, {}, &Bdd::level);
    if (kind == Kind::exists) return quantify(formula_.quantifier(node), operands);
    return fold(kind, operands);
  }

  /// Conjoins from the bottom up, and takes each variable out with the last conjunct that has it.
  Bdd quantify(const formula::Quantifier& quantifier, std::span<const Bdd> conjuncts) {
    std::unordered_set<search::Var> unseen;
    for (const Node variable : quantifier.variables) unseen.insert(vars_[variable - 1]);
    std::vector<std::vector<search::Var>> finished;
    for (const Bdd& conjunct : conjuncts) {
      finished.push_back(support(conjunct));
      std::erase_if(finished.back(), [&](search::Var var) { return unseen.erase(var) == 0; });
    }
    Bdd result = manager_.constant(true);
    for (std::size_t i = conjuncts.size(); i-- > 0;) {
      result = and_exists(result, conjuncts[i], finished[i]);
    }
    return result;
  }

  /// A balanced tree, which leaves the large intermediate results to the last few operations.
  Bdd fold(Kind kind, std::span<const Bdd> operands) {
    if (operands.size() == 1) return operands[0];
    const Bdd upper = abbreviate_(fold(kind, operands.first(operands.size() / 2)));
    const Bdd lower = abbreviate_(fold(kind, operands.subspan(operands.size() / 2)));
    return kind == Kind::parity ? upper ^ lower : upper & lower;
  }

  const formula::Formula& formula_;
  formula::Cones cones_;
  std::span<const search::Var> vars_;
  sbdd::Manager manager_;
  Abbreviate abbreviate_;
  std::unordered_map<Node, Shared> shared_;
};

/// A new hidden variable that equals `function`, unless that is small.
Bdd named_if_large(const Bdd& function, search::Problem& problem) {
  constexpr std::size_t kLargestOperand = 64;  // Its cube bounds the result of an `ite`.
  if (node_count(function) <= kLargestOperand) return function;
  sbdd::Manager manager = function.manager();
  Bdd name = manager.variable(manager.add_variable());
  problem.levels.push_back(search::kHidden);
  problem.add_function(~(name ^ function));
  return name;
}

}  // namespace

void add_functions(const formula::Formula& formula, std::span<const Alternatives> constraints,
                   std::span<const search::Var> vars, std::size_t node_limit,
                   search::Problem& problem) {
  if (constraints.empty()) return;
  const sbdd::Manager manager = problem.manager();
  const auto add_first = [&](FormulaCompiler& compiler) {
    problem.add_function(compiler.any_of(constraints.front()));
    constraints = constraints.subspan(1);
  };
  const auto add_all_whole = [&] {
    const common::ManagerLimits limits(manager, common::kNoStepLimit, node_limit);
    FormulaCompiler compiler(formula, constraints, vars, manager);
    while (!constraints.empty()) add_first(compiler);
  };
  const auto add_first_in_pieces = [&] {
    // A hidden variable cannot stand for a function of variables that are yet to be quantified.
    FormulaCompiler compiler(formula, constraints.first(1), vars, manager, [&](const Bdd& f) {
      return formula.quantifiers.empty() ? named_if_large(f, problem) : f;
    });
    add_first(compiler);
  };
  while (!constraints.empty()) common::fall_back(add_all_whole, add_first_in_pieces);
}

}  // namespace bddstream::solve
