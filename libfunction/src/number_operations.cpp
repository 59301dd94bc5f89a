// The operations that make Numbers, and those that compare them.

#include <functional>

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "number_cell.hpp"

namespace bddstream {

using detail::NumberCell;

namespace {

/// Two operands over their common denominator.
struct AlignedNumbers {
  const NumberCell& first;
  const NumberCell& second;
  Int128 denominator;

  AlignedNumbers(const Number& a, const Number& b)
      : first(NumberCell::of(a)),
        second(NumberCell::of(b)),
        denominator(least_common_multiple(first.denominator, second.denominator)) {
    if (first.core != second.core) throw Error("numbers of two different managers are combined");
  }

  [[nodiscard]] sweep::Addend addend(const NumberCell& cell, Int128 sign = 1) const {
    return {cell.numerators, sign * (denominator / cell.denominator)};
  }

  template <class Operation>
  [[nodiscard]] Number combine(Operation operation, Int128 sign = 1) const {
    return first.derive([&] { return operation(addend(first), addend(second, sign)); },
                        denominator);
  }
};

sweep::NumberDiagram add_or_shift(const sweep::Addend& a, const sweep::Addend& b) {
  const auto value = [](const sweep::Addend& f) {
    return checked_multiply(f.factor, f.number.offset);
  };
  if (a.factor == 1 && b.number.is_constant()) return a.number + value(b);
  if (b.factor == 1 && a.number.is_constant()) return b.number + value(a);
  return add(a, b);
}

Number scale_number(const NumberCell& f, const NumberCell& constant) {
  const Int128 shared = greatest_common_divisor(constant.numerators.offset, f.denominator);
  const Int128 factor = constant.numerators.offset / shared;
  return f.derive(
      [&] {
        return factor == 1 ? f.numerators : sweep::reduce({f.numerators, factor});
      },
      checked_multiply(f.denominator / shared, constant.denominator));
}

bool is_literal(const Function& f) {
  return f.is_in_memory() && !f.is_constant() && f.low().is_constant() && f.high().is_constant();
}

Number linear_sum(detail::FunctionCore& core, const std::map<sbdd::Var, mpq_class>& weights) {
  mpz_class denominator = 1;
  for (const auto& [var, weight] : weights) denominator = lcm(denominator, weight.get_den());
  std::map<Level, Int128> numerators;
  for (const auto& [var, weight] : weights) {
    numerators[core.memory.level_of(var)] = detail::to_int128(mpz_class(weight * denominator));
  }
  core.store.plan();
  return NumberCell::adopt(core, sweep::NumberDiagram::linear(core.store, numerators),
                           detail::to_int128(denominator));
}

/// Where f >= bound, or with `is_strict` where f > bound.
Function reaches(const Number& f, const mpq_class& bound, bool is_strict) {
  const mpq_class scaled = bound * f.denominator();
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), scaled.get_num_mpz_t(), scaled.get_den_mpz_t());
  if (is_strict || whole != scaled) ++whole;
  const NumberCell& cell = NumberCell::of(f);
  if (whole <= detail::to_mpz(cell.numerators.least)) return f.manager().constant(true);
  if (whole > detail::to_mpz(cell.numerators.greatest)) return f.manager().constant(false);
  return cell.core->adopt(with_room(
      *cell.core, [&] { return sweep::at_least(cell.numerators, detail::to_int128(whole)); }));
}

Relation mirror_of(Relation relation) {
  if (relation == Relation::equal || relation == Relation::unequal) return relation;
  return static_cast<Relation>(static_cast<int>(Relation::greater) - static_cast<int>(relation));
}

Number aggregate_over(sweep::Aggregate how, const Number& f, std::span<const sbdd::Var> vars) {
  const NumberCell& cell = NumberCell::of(f);
  std::vector<Level> levels = cell.core->levels_of(vars);
  detail::sort_unique(levels);
  if (levels.empty()) return f;
  return cell.derive([&] { return aggregate(how, cell.numerators, levels); }, cell.denominator);
}

}  // namespace

Number Number::operator+(const Number& other) const {
  return AlignedNumbers(*this, other).combine(add_or_shift);
}

Number Number::operator-(const Number& other) const {
  return AlignedNumbers(*this, other).combine(add_or_shift, -1);
}

Number Number::operator*(const Number& other) const {
  const AlignedNumbers both(*this, other);
  const NumberCell& a = both.first;
  const NumberCell& b = both.second;
  if (b.numerators.is_constant()) return scale_number(a, b);
  if (a.numerators.is_constant()) return scale_number(b, a);
  return a.derive([&] { return multiply(a.numerators, b.numerators); },
                  checked_multiply(a.denominator, b.denominator));
}

Number weighted_sum(const FunctionManager& manager, std::span<const WeightedTerm> terms) {
  detail::FunctionCore& core = detail::FunctionCore::of(manager);
  mpq_class constant;
  std::map<sbdd::Var, mpq_class> of_literals;
  std::vector<const WeightedTerm*> others;
  for (const WeightedTerm& term : terms) {
    const Function& condition = term.condition;
    if (condition.manager() != manager) throw Error("a term is of another manager");
    if (condition.is_constant()) {
      if (condition.is_true()) constant += term.weight;
    } else if (!is_literal(condition)) {
      others.push_back(&term);
    } else if (condition.low().is_false()) {
      of_literals[condition.var()] += term.weight;
    } else {
      of_literals[condition.var()] -= term.weight;
      constant += term.weight;
    }
  }
  Number linear = linear_sum(core, of_literals) + constant;
  if (others.empty()) return linear;
  const auto value = [](const WeightedTerm* term) {
    return Number(term->condition) * term->weight;
  };
  return linear + detail::fold_balanced(std::span(others), value, std::plus());
}

Number word(const FunctionManager& manager, std::span<const Function> bits, bool is_signed) {
  std::vector<WeightedTerm> terms;
  for (const Function& bit : bits) terms.push_back({mpz_class(mpz_class(1) << terms.size()), bit});
  if (is_signed && !terms.empty()) terms.back().weight *= -1;
  return weighted_sum(manager, terms);
}

Number min(const Number& a, const Number& b) {
  return AlignedNumbers(a, b).combine(sweep::minimum);
}

Number max(const Number& a, const Number& b) {
  return AlignedNumbers(a, b).combine(sweep::maximum);
}

Number abs(const Number& f) {
  const NumberCell& cell = NumberCell::of(f);
  return cell.derive([&] { return sweep::absolute(cell.numerators); }, cell.denominator);
}

Number ite(const Function& condition, const Number& then, const Number& otherwise) {
  const Number holds(condition);
  const AlignedNumbers with_condition(holds, then);
  return AlignedNumbers(then, otherwise).combine([&](const auto& a, const auto& b) {
    return choose(with_condition.first.numerators, a, b);
  });
}

Function compare(const Number& a, Relation relation, const Number& b) {
  if (a.manager() != b.manager()) throw Error("numbers of two different managers are compared");
  if (b.is_constant()) return compare(a, relation, b.least());
  if (a.is_constant()) return compare(b, mirror_of(relation), a.least());
  return compare(a - b, relation, 0);
}

Function compare(const Number& a, Relation relation, const mpq_class& b) {
  switch (relation) {
    case Relation::less:
      return ~reaches(a, b, false);
    case Relation::at_most:
      return ~reaches(a, b, true);
    case Relation::at_least:
      return reaches(a, b, false);
    case Relation::greater:
      return reaches(a, b, true);
    default:
      const Function equal = reaches(a, b, false) - reaches(a, b, true);
      return relation == Relation::equal ? equal : ~equal;
  }
}

Number restrict(const Number& f, std::span<const sbdd::Literal> fixed) {
  const NumberCell& cell = NumberCell::of(f);
  std::map<Level, bool> values;
  for (const auto [var, value] : fixed) {
    if (values.try_emplace(cell.core->memory.level_of(var), value).first->second != value) {
      throw Error("variable " + std::to_string(var) + " is given both values");
    }
  }
  if (values.empty()) return f;
  return cell.derive([&] { return sweep::reduce({cell.numerators, 1, values}); }, cell.denominator);
}

Number sum_over(const Number& f, std::span<const sbdd::Var> vars) {
  return aggregate_over(sweep::Aggregate::sum, f, vars);
}

Number min_over(const Number& f, std::span<const sbdd::Var> vars) {
  return aggregate_over(sweep::Aggregate::minimum, f, vars);
}

Number max_over(const Number& f, std::span<const sbdd::Var> vars) {
  return aggregate_over(sweep::Aggregate::maximum, f, vars);
}

Number rename(const Number& f, std::span<const sbdd::Var> vars) {
  const NumberCell& cell = NumberCell::of(f);
  const std::vector<Level> targets = cell.core->levels_of(cell.vars, vars);
  return cell.derive([&] { return move_levels(cell.numerators, targets); }, cell.denominator);
}

}  // namespace bddstream
