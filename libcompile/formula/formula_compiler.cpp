#include "libcompile/formula/formula_compiler.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/number.hpp"

namespace bddstream::formula {
namespace {

std::vector<Signal> joined(std::span<const Alternatives> constraints) {
  std::vector<Signal> all;
  for (const Alternatives& each : constraints) all.insert(all.end(), each.begin(), each.end());
  return all;
}

/// Builds Bdds, or Functions, according to its manager.
template <class Manager>
class FormulaCompiler {
 public:
  using Value = decltype(std::declval<Manager>().constant(false));

  /// Applied to every operand, and may put something smaller in its place.
  using Abbreviate = std::function<Value(const Value&)>;

  /// Each of `constraints` may be built once.
  FormulaCompiler(const Formula& formula, std::span<const Alternatives> constraints,
                  std::span<const sbdd::Var> vars, Manager manager,
                  Abbreviate abbreviate = std::identity())
      : formula_(formula),
        cones_(formula, joined(constraints)),
        vars_(vars),
        manager_(std::move(manager)),
        abbreviate_(std::move(abbreviate)) {}

  Value any_of(const Alternatives& signals) {
    std::vector<Value> failures;
    for (const Signal signal : signals) failures.push_back(value(~signal));
    return ~fold(Kind::conjunction, failures);
  }

 private:
  struct Shared {
    Value function;
    std::uint32_t readers_left;
  };

  /// A gate on a spine. A spine is the path from a node down through the largest subtree at each
  /// step, as in Sleator and Tarjan's heavy paths. It ends at a quantifier, whose value at a point
  /// does not follow from its operands' values at that point.
  struct Link {
    Node node;
    std::vector<Signal> operands;
    std::size_t inner;    ///< The operand that is the next link; past the end for the last link.
    Node definition = 0;  ///< If set, the next link is this shared node, a few gates below.
  };

  /// The value of some links where the one below them is false, and where it is true.
  struct Cases {
    Value low;
    Value high;
    bool is_one = false;  ///< No link is below them, so the two are the same.

    [[nodiscard]] Cases through(const std::function<Value(const Value&)>& step) const {
      const Value first = step(low);
      return {first, is_one ? first : step(high), is_one};
    }
  };

  static Value signed_as(Signal signal, const Value& f) { return signal.negated() ? ~f : f; }

  Value value(Signal signal) {
    const Node node = signal.node();
    if (node == 0) return manager_.constant(signal.negated());
    if (formula_.kind(node) == Kind::variable) {
      return signed_as(signal, manager_.variable(vars_[node - 1]));
    }
    return signed_as(signal, cones_.readers(node) > 1 ? shared_value(node) : build(node));
  }

  Value shared_value(Node node) {
    if (!shared_.contains(node)) shared_[node] = {abbreviate_(build(node)), cones_.readers(node)};
    Shared& entry = shared_[node];
    Value function = entry.function;
    if (--entry.readers_left == 0) shared_.erase(node);
    return function;
  }

  Value build(Node node) {
    check_stack();
    const auto size = [&](Signal operand) { return cones_.tree_size(operand.node()); };
    std::vector<Link> spine;
    while (true) {
      if (const Node definition = cones_.own_definition(node); definition != 0) {
        spine.push_back({std::exchange(node, definition), {}, 0, definition});
        continue;
      }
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

  /// Built from the inside out, each link of ((a | b) & c) | d ... would walk all that is built so
  /// far. So a long spine is halved, and its outer half is built separately, for both values of the
  /// inner half.
  Cases along(std::span<const Link> links) {
    constexpr std::size_t kShortSpine = 16;
    if (links.size() <= kShortSpine) {
      Cases cases{manager_.constant(false), manager_.constant(true)};
      for (std::size_t i = links.size(); i-- > 0;) cases = apply_link(links[i], cases);
      return cases;
    }
    const Cases inner = along(links.subspan(links.size() / 2));
    const Cases outer = along(links.first(links.size() / 2));
    const Value high = abbreviate_(outer.high);
    const Value low = abbreviate_(outer.low);
    return inner.through([&](const Value& f) { return ite(abbreviate_(f), high, low); });
  }

  /// The cases of a signal that is up to `gates` gates above a definition.
  Cases above_definition(Signal signal, Node definition, const Cases& inner, unsigned gates) {
    const Node node = signal.node();
    if (node == definition) {
      return inner.through([&](const Value& f) { return signed_as(signal, f); });
    }
    const bool is_near = gates == Cones::kNearGates || cones_.readers(node) == 1;
    if (!is_near || cones_.paths(node, definition, gates) == 0) {
      const Value fixed = value(signal);
      return {fixed, fixed, true};
    }
    std::vector<Value> lows;
    std::vector<Value> highs;
    for (const Signal fanin : formula_.fanins(node)) {
      const Cases cases = above_definition(fanin, definition, inner, gates - 1);
      lows.push_back(abbreviate_(cases.low));
      highs.push_back(cases.is_one ? lows.back() : abbreviate_(cases.high));
    }
    const Value low = signed_as(signal, combine(node, lows));
    return {low, inner.is_one ? low : signed_as(signal, combine(node, highs)), inner.is_one};
  }

  Cases apply_link(const Link& link, const Cases& inner) {
    if (link.definition != 0) {
      return above_definition(Signal(link.node), link.definition, inner, Cones::kNearGates);
    }
    std::vector<Value> operands(link.operands.size());
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i != link.inner) operands[i] = abbreviate_(value(link.operands[i]));
    }
    if (link.inner == operands.size()) {
      const Value result = combine(link.node, operands);
      return {result, result, true};
    }
    return inner.through([&](const Value& f) {
      operands[link.inner] = abbreviate_(signed_as(link.operands[link.inner], f));
      return combine(link.node, operands);
    });
  }

  Value combine(Node node, std::vector<Value> operands) {
    const Kind kind = formula_.kind(node);
    if (kind == Kind::choice) return ite(operands[0], operands[1], operands[2]);
    if (kind == Kind::sum) return within_bounds(formula_.sum(node), operands);
    std::ranges::stable_sort(operands, {}, &Value::level);
    if (kind == Kind::exists) return quantify(formula_.quantifier(node), operands);
    return fold(kind, operands);
  }

  /// The terms of a product depend on each other, so far fewer of their partial sums occur than a
  /// SumDiagram would go through. A Number has only those that do.
  Value within_bounds(const network::Sum& sum, std::span<const Value> operands) {
    if constexpr (std::is_same_v<Value, Function>) {
      if (formula_.has_long_products && operands.size() > kLongProduct && !sum.is_count() &&
          mpz_sizeinbase(sum.total().get_mpz_t(), 2) <= 127) {
        std::vector<WeightedTerm> terms;
        for (const Function& operand : operands)
          terms.push_back({sum.weights[terms.size()], operand});
        const Number total = weighted_sum(manager_, terms);
        return compare(total, Relation::at_least, sum.least) &
               compare(total, Relation::at_most, sum.most);
      }
    }
    return build_sum(manager_, sum, operands);
  }

  /// Conjoins from the bottom up, and takes each variable out with the last conjunct that has it.
  Value quantify(const Quantifier& quantifier, std::span<const Value> conjuncts) {
    std::unordered_set<sbdd::Var> unseen;
    for (const Node variable : quantifier.variables) unseen.insert(vars_[variable - 1]);
    std::vector<std::vector<sbdd::Var>> finished;
    for (const Value& conjunct : conjuncts) {
      finished.push_back(support(conjunct));
      std::erase_if(finished.back(), [&](sbdd::Var var) { return unseen.erase(var) == 0; });
    }
    Value result = manager_.constant(true);
    for (std::size_t i = conjuncts.size(); i-- > 0;) {
      result = and_exists(result, conjuncts[i], finished[i]);
    }
    return result;
  }

  /// A balanced tree, which leaves the large intermediate results to the last few operations.
  Value fold(Kind kind, std::span<const Value> operands) {
    if (operands.size() == 1) return operands[0];
    const Value upper = abbreviate_(fold(kind, operands.first(operands.size() / 2)));
    const Value lower = abbreviate_(fold(kind, operands.subspan(operands.size() / 2)));
    return kind == Kind::parity ? upper ^ lower : upper & lower;
  }

  const Formula& formula_;
  Cones cones_;
  std::span<const sbdd::Var> vars_;
  Manager manager_;
  Abbreviate abbreviate_;
  std::unordered_map<Node, Shared> shared_;
};

}  // namespace

void build_each(const Formula& formula, std::span<const Alternatives> constraints,
                std::span<const sbdd::Var> vars, const sbdd::Manager& manager,
                const std::function<void(const sbdd::Bdd&)>& take,
                const std::function<sbdd::Bdd(const sbdd::Bdd&)>& abbreviate) {
  FormulaCompiler<sbdd::Manager> compiler(formula, constraints, vars, manager, abbreviate);
  for (const Alternatives& constraint : constraints) take(compiler.any_of(constraint));
}

Function build_whole(const Formula& formula, std::span<const sbdd::Var> vars,
                     const FunctionManager& manager) {
  std::vector<Function> parts = build_signals(formula, formula.network.roots, vars, manager);
  std::ranges::stable_sort(parts, {}, &Function::level);
  return detail::fold_balanced(std::span(parts), std::identity(), std::bit_and());
}

std::vector<Function> build_signals(const Formula& formula, std::span<const Signal> signals,
                                    std::span<const sbdd::Var> vars,
                                    const FunctionManager& manager) {
  std::vector<Alternatives> constraints;
  for (const Signal signal : signals) constraints.push_back({signal});
  FormulaCompiler compiler(formula, constraints, vars, manager);
  std::vector<Function> functions;
  functions.reserve(constraints.size());
  for (const Alternatives& constraint : constraints)
    functions.push_back(compiler.any_of(constraint));
  return functions;
}

}  // namespace bddstream::formula
