#include "libcompile/formula/number_compiler.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libcompile/formula/formula_compiler.hpp"

namespace bddstream::formula {
namespace {

/// Builds the operations that the number needs, in their order, and drops each after its last use.
class NumberCompiler {
 public:
  NumberCompiler(const Formula& formula, std::span<const sbdd::Var> vars, FunctionManager manager)
      : formula_(formula),
        manager_(std::move(manager)),
        uses_(formula.operations.size()),
        results_(formula.operations.size()) {
    note_needs(*formula.number);
    for (std::size_t at = uses_.size(); at-- > 0;) {
      if (uses_[at] == 0) continue;
      signals_.push_back(formula.operations[at].condition);
      for (const Linear& operand : formula.operations[at].operands) note_needs(operand);
    }
    detail::sort_unique(signals_);
    functions_ = build_signals(formula, signals_, vars, manager_);
  }

  Number build() {
    std::size_t at = 0;
    const Phase phase("building", [&] {
      return std::to_string(at) + " of " + std::to_string(uses_.size()) + " operations";
    });
    for (; at < uses_.size(); ++at) {
      if (uses_[at] > 0) results_[at] = value_of(formula_.operations[at]);
    }
    return value_of(*formula_.number);
  }

 private:
  void note_needs(const Linear& number) {
    for (const network::Term& term : number.terms) signals_.push_back(term.signal);
    for (const Multiple& multiple : number.multiples) ++uses_[multiple.operation];
  }

  [[nodiscard]] const Function& function_of(Signal signal) const {
    return functions_[std::lower_bound(signals_.begin(), signals_.end(), signal) -
                      signals_.begin()];
  }

  Number value_of(const Operation& operation) {
    const Number a = value_of(operation.operands.front());
    if (operation.kind == Operation::Kind::absolute) return abs(a);
    const Number b = value_of(operation.operands.back());
    if (operation.kind == Operation::Kind::product) return a * b;
    if (operation.kind == Operation::Kind::choice)
      return ite(function_of(operation.condition), a, b);
    return operation.kind == Operation::Kind::minimum ? min(a, b) : max(a, b);
  }

  Number value_of(const Linear& number) {
    const auto coefficient = [&](const mpz_class& weight) -> mpq_class {
      return mpq_class(weight) / number.denominator;
    };
    std::vector<WeightedTerm> terms{{coefficient(number.constant), manager_.constant(true)}};
    for (const auto& [weight, signal] : number.terms)
      terms.push_back({coefficient(weight), function_of(signal)});
    Number linear = weighted_sum(manager_, terms);
    if (number.multiples.empty()) return linear;
    const auto value = [&](const Multiple& multiple) {
      return take_result(multiple.operation) * coefficient(multiple.weight);
    };
    return linear + detail::fold_balanced(std::span(number.multiples), value, std::plus());
  }

  Number take_result(std::uint32_t operation) {
    return --uses_[operation] == 0 ? std::exchange(results_[operation], {}) : results_[operation];
  }

  const Formula& formula_;
  FunctionManager manager_;
  std::vector<std::uint32_t> uses_;  // By operation: those that are still to come.
  std::vector<Number> results_;
  std::vector<Signal> signals_;  // Ascending.
  std::vector<Function> functions_;
};

}  // namespace

/// While the number is built, bound variables have places between the others.
Number build_number(const Formula& formula, const FunctionOptions& options) {
  const std::vector<std::uint32_t> order = formula.variables_from_top();
  std::vector<sbdd::Var> vars(order.size());
  std::vector<sbdd::Var> at_level;
  for (const std::uint32_t variable : order) {
    vars[variable] = at_level.size();
    at_level.push_back(formula.variables[variable].bound ? 0
                                                         : formula.variables[variable].level - 1);
  }
  const FunctionManager manager(std::max<std::size_t>(order.size(), formula.deepest_level()),
                                options);
  return rename(NumberCompiler(formula, vars, manager).build(), at_level);
}

}  // namespace bddstream::formula
