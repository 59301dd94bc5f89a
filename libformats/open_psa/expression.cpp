#include "libformats/open_psa/expression.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <map>
#include <numbers>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

#include "bddstream/deep_stack.hpp"

namespace bddstream::open_psa {
namespace {

using Reals = std::span<const Real>;

/// What an operation gives for arguments outside its domain.
constexpr Real kUndefined = NAN;

template <class Operation>
Real fold(Reals x) {
  return std::accumulate(x.begin() + 1, x.end(), x[0], Operation());
}

Real number_of(bool truth) {
  return truth ? 1 : 0;
}

/// Whether two numbers differ only by the rounding of their decimals to binary. Every step function
/// asks this, so that 8760 is a multiple of 87.6 just as it is of 876.
bool is_same(Real a, Real b) {
  constexpr Real kRounding = 1e-15;
  return std::abs(a - b) <= kRounding * std::abs(b);
}

bool is_below(Real a, Real b) {
  return a < b && !is_same(a, b);
}

Real snapped(Real x) {
  return is_same(x, std::round(x)) ? std::round(x) : x;
}

Real whole(Real x) {
  return std::trunc(snapped(x));
}

Real exponential_law(Real rate, Real time) {
  return rate < 0 || time < 0 ? kUndefined : -std::expm1(-rate * time);
}

/// A component that fails at the start or at a rate, and is repaired at a rate.
Real repairable_law(Reals x) {
  const Real at_start = x[0];
  const Real failure = x[1];
  const Real rates = x[1] + x[2];
  if (*std::ranges::min_element(x) < 0 || at_start > 1) return kUndefined;
  if (rates == 0) return at_start;
  return at_start * std::exp(-rates * x[3]) + failure / rates * exponential_law(rates, x[3]);
}

/// Scale, shape, the time before which nothing fails, and the time.
Real weibull_law(Reals x) {
  if (x[0] <= 0 || x[1] <= 0 || x[2] < 0 || x[3] < 0) return kUndefined;
  return x[3] <= x[2] ? 0 : -std::expm1(-std::pow((x[3] - x[2]) / x[0], x[1]));
}

/// The failure rate, the time between tests, the time of the first, and the time. A test repairs at
/// once, and the value at the time of a test is the one just before it.
Real periodic_test_law(Reals x) {
  const Real interval = x[1];
  const Real first = x[2];
  const Real time = x[3];
  if (interval <= 0 || first < 0) return kUndefined;
  if (!is_below(first, time)) return exponential_law(x[0], time);
  const bool at_test = is_same(first + std::round((time - first) / interval) * interval, time);
  return exponential_law(x[0], at_test ? interval : std::fmod(time - first, interval));
}

/// Either the mean, the error factor and its level, or the mean and deviation of the logarithm.
Real lognormal_mean(Reals x) {
  if (x.size() == 3) return x[0] > 0 && x[1] >= 1 ? x[0] : kUndefined;
  return x[1] >= 0 ? std::exp(x[0] + x[1] * x[1] / 2) : kUndefined;
}

struct Operation {
  std::size_t fewest;
  std::size_t most;
  Real (*apply)(Reals);
  std::string_view roles = {};  ///< Of a law's arguments, for convert_to_hours().
};

const std::map<std::string_view, Operation>& operations() {
  constexpr std::size_t kAny = SIZE_MAX;
  static const std::map<std::string_view, Operation> table{
      {"pi", {0, 0, [](Reals) { return std::numbers::pi_v<Real>; }}},
      {"neg", {1, 1, [](Reals x) { return -x[0]; }}},
      {"add", {1, kAny, fold<std::plus<>>}},
      {"sub", {1, kAny, fold<std::minus<>>}},
      {"mul", {1, kAny, fold<std::multiplies<>>}},
      {"div", {1, kAny, fold<std::divides<>>}},
      {"abs", {1, 1, [](Reals x) { return std::abs(x[0]); }}},
      {"acos", {1, 1, [](Reals x) { return std::acos(x[0]); }}},
      {"asin", {1, 1, [](Reals x) { return std::asin(x[0]); }}},
      {"atan", {1, 1, [](Reals x) { return std::atan(x[0]); }}},
      {"cos", {1, 1, [](Reals x) { return std::cos(x[0]); }}},
      {"sin", {1, 1, [](Reals x) { return std::sin(x[0]); }}},
      {"tan", {1, 1, [](Reals x) { return std::tan(x[0]); }}},
      {"cosh", {1, 1, [](Reals x) { return std::cosh(x[0]); }}},
      {"sinh", {1, 1, [](Reals x) { return std::sinh(x[0]); }}},
      {"tanh", {1, 1, [](Reals x) { return std::tanh(x[0]); }}},
      {"exp", {1, 1, [](Reals x) { return std::exp(x[0]); }}},
      {"log", {1, 1, [](Reals x) { return std::log(x[0]); }}},
      {"log10", {1, 1, [](Reals x) { return std::log10(x[0]); }}},
      {"sqrt", {1, 1, [](Reals x) { return std::sqrt(x[0]); }}},
      {"ceil", {1, 1, [](Reals x) { return std::ceil(snapped(x[0])); }}},
      {"floor", {1, 1, [](Reals x) { return std::floor(snapped(x[0])); }}},
      {"mod", {2, 2, [](Reals x) { return std::fmod(whole(x[0]), whole(x[1])); }}},
      {"pow", {2, 2, [](Reals x) { return std::pow(x[0], x[1]); }}},
      {"min", {1, kAny, [](Reals x) { return *std::ranges::min_element(x); }}},
      {"max", {1, kAny, [](Reals x) { return *std::ranges::max_element(x); }}},
      {"mean", {1, kAny, [](Reals x) { return fold<std::plus<>>(x) / x.size(); }}},
      {"not", {1, 1, [](Reals x) { return number_of(x[0] == 0); }}},
      {"and", {1, kAny, [](Reals x) { return number_of(std::ranges::count(x, 0) == 0); }}},
      {"or",
       {1, kAny, [](Reals x) { return number_of(std::ranges::count(x, 0) < std::ssize(x)); }}},
      {"eq", {2, 2, [](Reals x) { return number_of(is_same(x[0], x[1])); }}},
      {"df", {2, 2, [](Reals x) { return number_of(!is_same(x[0], x[1])); }}},
      {"lt", {2, 2, [](Reals x) { return number_of(is_below(x[0], x[1])); }}},
      {"gt", {2, 2, [](Reals x) { return number_of(is_below(x[1], x[0])); }}},
      {"leq", {2, 2, [](Reals x) { return number_of(!is_below(x[1], x[0])); }}},
      {"geq", {2, 2, [](Reals x) { return number_of(!is_below(x[0], x[1])); }}},
      {"exponential", {2, 2, [](Reals x) { return exponential_law(x[0], x[1]); }, "rt"}},
      {"GLM", {4, 4, repairable_law, "-rrt"}},
      {"Weibull", {4, 4, weibull_law, "t-tt"}},
      {"periodic-test", {4, 4, periodic_test_law, "rttt"}},
      {"uniform-deviate",
       {2, 2, [](Reals x) { return x[0] <= x[1] ? (x[0] + x[1]) / 2 : kUndefined; }}},
      {"normal-deviate", {2, 2, [](Reals x) { return x[1] >= 0 ? x[0] : kUndefined; }}},
      {"lognormal-deviate", {2, 3, lognormal_mean}},
      {"gamma-deviate",
       {2, 2, [](Reals x) { return x[0] > 0 && x[1] > 0 ? x[0] * x[1] : kUndefined; }}},
      {"beta-deviate",
       {2, 2, [](Reals x) { return x[0] > 0 && x[1] > 0 ? x[0] / (x[0] + x[1]) : kUndefined; }}},
  };
  return table;
}

std::string decimal(Real value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.12Lg", value);
  return text.data();
}

Real parse_real(const Element& constant) {
  std::string_view text = constant.text("value");
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  Real value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc() && end == text.data() + text.size() && std::isfinite(value))
    return value;
  throw constant.error(quote(text) + " is not a number such as 2, 0.25 or 1e-9 (up to e4900)");
}

/// The condition and the value of a `case`.
std::span<const Element> parts_of_case(const Element& element) {
  if (element.tag != "case") throw element.error("expected 'case', found " + quote(element.tag));
  element.expect_children(2, 2);
  return element.children;
}

bool holds(const Element& condition, const Variables& variables) {
  return plain_value(evaluate(condition, variables), condition) != 0;
}

/// The branch of an `ite` or a `switch` that is taken. The others may be undefined.
const Element& chosen_branch(const Element& choice, const Variables& variables) {
  const std::vector<Element>& parts = choice.children;
  if (choice.tag == "ite") {
    choice.expect_children(3, 3);
    return parts[holds(parts[0], variables) ? 1 : 2];
  }
  choice.expect_children(1);
  for (const Element& part : std::span(parts).first(parts.size() - 1)) {
    if (holds(parts_of_case(part)[0], variables)) return part.children[1];
  }
  return parts.back();
}

void refuse_if_not_modelled(const Element& expression) {
  const std::string& tag = expression.tag;
  if (tag == "histogram") {
    throw NoValue(expression.error(
        "'histogram' is not supported: the standard reads a bin's second number as a value, and "
        "SCRAM as a weight; give the mean instead"));
  }
  if (tag == "periodic-test" && expression.children.size() > 4) {
    throw NoValue(expression.error(
        "'periodic-test' is supported with four arguments, not with repair rates"));
  }
  if (tag == "test-initiating-event" || tag == "test-functional-event")
    throw NoValue(expression.error(quote(tag) + " has a value only within an event tree"));
}

Quantity apply_operation(const Element& expression, const Variables& variables) {
  refuse_if_not_modelled(expression);
  const auto found = operations().find(expression.tag);
  if (found == operations().end()) throw expression.unsupported();
  const Operation& operation = found->second;
  expression.expect_children(operation.fewest, operation.most);
  std::vector<Quantity> quantities;
  for (const Element& child : expression.children) quantities.push_back(evaluate(child, variables));
  const bool is_law = !operation.roles.empty();
  if (is_law) convert_to_hours(expression, operation.roles, quantities);
  std::vector<Real> arguments(quantities.size());
  std::ranges::transform(quantities, arguments.begin(), &Quantity::value);
  const Real value = operation.apply(arguments);
  if (std::isfinite(value))
    return {value, is_law ? Unit::none : unit_of_result(expression.tag, quantities)};
  std::string list;
  for (const Real argument : arguments) list += (list.empty() ? "" : ", ") + decimal(argument);
  throw expression.error(quote(expression.tag) + " is not defined for " + quote(list));
}

}  // namespace

Quantity evaluate(const Element& expression, const Variables& variables) {
  check_stack();
  const std::string& tag = expression.tag;
  if (tag == "ite" || tag == "switch")
    return evaluate(chosen_branch(expression, variables), variables);
  const bool is_variable =
      tag == "parameter" || tag == "system-mission-time" || tag == "mission-time";
  if (!is_variable && tag != "float" && tag != "int" && tag != "bool")
    return apply_operation(expression, variables);
  expression.expect_children(0, 0);
  if (is_variable) return variables(expression);
  return {tag == "bool" ? number_of(expression.truth("value")) : parse_real(expression)};
}

Real evaluate_fraction(const Element& expression, const Variables& variables,
                       const std::string& what) {
  const Real value = plain_value(evaluate(expression, variables), expression);
  if (value >= 0 && value <= 1) return value;
  throw expression.error(what + " is " + decimal(value) + ", which is outside 0 to 1");
}

}  // namespace bddstream::open_psa
