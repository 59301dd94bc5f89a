// What a Number tells of itself.

#include "bddstream/number.hpp"

#include <algorithm>

#include "bddstream/detail/exact.hpp"
#include "bddstream/error.hpp"
#include "number_cell.hpp"

namespace bddstream {

using detail::NumberCell;
using detail::to_mpq;

namespace detail {

const NumberCell& NumberCell::of(const Number& f) {
  if (f.empty()) throw Error("an empty Number is used as a function");
  NumberCell& cell = *f.cell_;
  const std::vector<Level> levels = cell.core->levels_of(cell.vars);
  if (std::ranges::equal(levels, cell.numerators.graph.support())) return cell;
  cell.numerators = with_room(*cell.core, [&] { return move_levels(cell.numerators, levels); });
  cell.vars = cell.core->variables_at(cell.numerators.graph.support());
  return cell;
}

Number NumberCell::adopt(FunctionCore& core, sweep::NumberDiagram numerators, Int128 denominator) {
  denominator /= divide_out(numerators, denominator);
  std::vector<sbdd::Var> vars = core.variables_at(numerators.graph.support());
  Number f;
  f.cell_ = std::make_shared<NumberCell>(
      NumberCell{core.shared_from_this(), std::move(numerators), denominator, std::move(vars)});
  return f;
}

}  // namespace detail

namespace {

/// Weights as whole numbers, and what that has multiplied each assignment's weight by.
struct ScaledMeasure {
  sweep::Measure measure{1};
  mpz_class scale = 1;

  ScaledMeasure(const detail::FunctionCore& core, const VariableWeights& weights) {
    for (const auto& [var, pair] : weights) {
      if (pair[0] < 0 || pair[1] < 0) throw Error("the weight of a variable is negative");
      const mpz_class common = lcm(pair[0].get_den(), pair[1].get_den());
      const std::array odds{mpz_class(pair[0] * common), mpz_class(pair[1] * common)};
      if (const Level level = core.memory.level_of(var); odds[0] != odds[1] || odds[0] != 1) {
        measure.odds[level] = odds;
      }
      measure.total *= odds[0] + odds[1];
      scale *= common;
    }
    measure.total <<= core.memory.variables() - weights.size();
  }

  [[nodiscard]] mpq_class weight_of(const mpz_class& mass) const { return mpq_class(mass) / scale; }
};

}  // namespace

Number::Number(const FunctionManager& manager, const mpq_class& value) {
  detail::FunctionCore& core = detail::FunctionCore::of(manager);
  const auto numerator =
      sweep::NumberDiagram::constant(core.store, detail::to_int128(value.get_num()));
  *this = NumberCell::adopt(core, numerator, detail::to_int128(value.get_den()));
}

Number::Number(const Function& f) {
  detail::FunctionCore& core = detail::FunctionCore::of(f);
  *this = with_room(core, [&] {
    return NumberCell::adopt(core, sweep::indicator(detail::FunctionCore::diagram(f)), 1);
  });
}

Number::Number(const FunctionManager& manager, const sbdd::MultiValued& bits) {
  std::vector<Function> functions;
  for (const sbdd::Bdd& bit : bits.bits()) functions.push_back(manager.adopt(bit));
  *this = word(manager, functions);
}

/// The difference of two unlike functions can be huge, so it is made only if all else agrees.
bool Number::operator==(const Number& other) const {
  if (cell_ == other.cell_) return true;
  if (empty() || other.empty() || cell_->core != other.cell_->core) return false;
  const auto figures = [](const Number& f) {
    const NumberCell& cell = NumberCell::of(f);
    const sweep::NumberDiagram& own = cell.numerators;
    return std::tuple(cell.denominator, own.offset, own.least, own.greatest, own.graph.size(),
                      cell.vars);
  };
  return figures(*this) == figures(other) && (*this - other).is_constant();
}

FunctionManager Number::manager() const {
  return NumberCell::of(*this).core->manager();
}

bool Number::is_constant() const {
  return NumberCell::of(*this).numerators.is_constant();
}

mpq_class Number::least() const {
  const NumberCell& cell = NumberCell::of(*this);
  return to_mpq(cell.numerators.least, cell.denominator);
}

mpq_class Number::greatest() const {
  const NumberCell& cell = NumberCell::of(*this);
  return to_mpq(cell.numerators.greatest, cell.denominator);
}

mpz_class Number::denominator() const {
  return detail::to_mpz(NumberCell::of(*this).denominator);
}

mpq_class sum(const Number& f, const VariableWeights& weights) {
  const NumberCell& cell = NumberCell::of(f);
  const ScaledMeasure scaled(*cell.core, weights);
  const mpz_class total =
      with_room(*cell.core, [&] { return integrate(cell.numerators, scaled.measure); });
  return scaled.weight_of(total) / f.denominator();
}

void histogram(const Number& f, const std::function<void(const mpq_class&, const mpq_class&)>& take,
               const VariableWeights& weights) {
  const NumberCell& cell = NumberCell::of(f);
  const ScaledMeasure scaled(*cell.core, weights);
  histogram(cell.numerators, scaled.measure, [&](Int128 value, const mpz_class& mass) {
    take(to_mpq(value, cell.denominator), scaled.weight_of(mass));
  });
}

mpq_class evaluate(const Number& f, const std::vector<bool>& values) {
  const NumberCell& cell = NumberCell::of(f);
  const sweep::NumberDiagram& numerators = cell.numerators;
  Int128 value = numerators.offset;
  for (sweep::Wide target = numerators.graph.root; target != 0;) {
    const Level level = numerators.graph.level_of(target);
    const sbdd::Var var = cell.core->memory.var_at(level);
    if (var >= values.size()) throw Error("variable " + std::to_string(var) + " has no value");
    const sweep::EdgeValued::Node node = numerators.node_at(target, level);
    if (values[var]) value += node.weight;
    target = node.children[values[var] ? 1 : 0];
  }
  return to_mpq(value, cell.denominator);
}

/// Every node but the terminal has some value that is not 0.
std::optional<std::vector<bool>> first_nonzero(const Number& f) {
  const NumberCell& cell = NumberCell::of(f);
  const sweep::NumberDiagram& numerators = cell.numerators;
  if (numerators.is_constant() && numerators.offset == 0) return {};
  std::vector<bool> values(cell.core->memory.variables());
  sweep::Wide target = numerators.graph.root;
  for (Int128 value = numerators.offset; value == 0;) {
    const Level level = numerators.graph.level_of(target);
    const sweep::EdgeValued::Node node = numerators.node_at(target, level);
    const bool is_high = values[cell.core->memory.var_at(level)] = node.children[0] == 0;
    if (is_high) value = node.weight;
    target = node.children[is_high ? 1 : 0];
  }
  return values;
}

std::vector<sbdd::Var> support(const Number& f) {
  const std::vector<sbdd::Var>& vars = NumberCell::of(f).vars;
  return {vars.rbegin(), vars.rend()};
}

std::uint64_t node_count(const Number& f) {
  return NumberCell::of(f).numerators.graph.size();
}

/// From the top bit down, so that each bit is a comparison.
sbdd::MultiValued to_multi_valued(const Number& f) {
  if (f.least() < 0 || f.denominator() != 1) {
    throw Error("only whole numbers that are not negative have bits");
  }
  std::vector<Function> functions(mpz_sizeinbase(f.greatest().get_num_mpz_t(), 2));
  Number rest = f;
  for (std::size_t place = functions.size(); place-- > 0;) {
    const mpq_class weight = mpz_class(mpz_class(1) << place);
    functions[place] = compare(rest, Relation::at_least, weight);
    rest -= Number(functions[place]) * weight;
  }
  std::vector<sbdd::Bdd> bits;
  for (const Function& function : functions) {
    const std::optional<sbdd::Bdd> bit = function.to_bdd();
    if (!bit) throw Error("the bits of the number do not fit in memory");
    bits.push_back(*bit);
  }
  return {f.manager().in_memory(), std::move(bits)};
}

}  // namespace bddstream
