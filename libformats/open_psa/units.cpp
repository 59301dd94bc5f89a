#include "libformats/open_psa/units.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <optional>

#include "bddstream/text.hpp"

namespace bddstream::open_psa {
namespace {

std::optional<Unit> declared_unit(const Element& element) {
  using enum Unit;
  static const std::map<std::string_view, Unit> kUnits{
      {"bool", none},   {"int", none},         {"float", none},  {"demands", none},    {"fit", fit},
      {"hours", hours}, {"hours-1", per_hour}, {"years", years}, {"years-1", per_year}};
  const auto name = element.find("unit");
  if (!name) return std::nullopt;
  if (const auto found = kUnits.find(to_lower(*name)); found != kUnits.end()) return found->second;
  throw NoValue(
      element.error("the unit " + quote(*name) +
                    " is not hours, hours-1, years, years-1, fit, demands, bool, int or float"));
}

bool is_in_years(const Quantity& quantity) {
  return quantity.unit == Unit::years || quantity.unit == Unit::per_year;
}

bool needs_conversion(const Quantity& quantity) {
  return is_in_years(quantity) || quantity.unit == Unit::fit || quantity.unit == Unit::unclear;
}

NoValue unclear_unit(const Element& element) {
  return NoValue(element.error(quote(element.tag) +
                               " mixes years or FIT with numbers whose unit is unclear; give each "
                               "rate and time a parameter that declares its unit"));
}

}  // namespace

Quantity with_declared_unit(Quantity quantity, const Element& element) {
  const Unit unit = declared_unit(element).value_or(quantity.unit);
  if (quantity.unit == Unit::none || quantity.unit == Unit::unclear || quantity.unit == unit)
    return {quantity.value, unit};
  throw NoValue(element.error("the unit " + quote(element.text("unit")) +
                              " is not the one that this value already has"));
}

Quantity mission_time(Real hours, const Element& element) {
  if (declared_unit(element) == Unit::years) return {hours / kHoursInYear, Unit::years};
  return with_declared_unit({hours, Unit::hours}, element);
}

Unit unit_of_result(std::string_view operation, std::span<const Quantity> arguments) {
  if (arguments.empty()) return Unit::none;
  const auto count = [&](Unit unit) -> std::size_t {
    return std::ranges::count(arguments, unit, &Quantity::unit);
  };
  const Unit first = arguments[0].unit;
  const bool alike = count(first) == arguments.size();
  if (alike && is_listed(operation, "add sub min max mean abs neg uniform-deviate normal-deviate"))
    return first;
  if (operation == "lognormal-deviate" && arguments.size() == 3) return first;
  if (std::ranges::none_of(arguments, needs_conversion)) return Unit::none;
  const bool compares = arguments.size() == 2 && is_listed(operation, "div eq df lt gt leq geq");
  const bool cancels = operation == "mul" && count(Unit::years) == 1 &&
                       count(Unit::per_year) == 1 && count(Unit::none) + 2 == arguments.size();
  return (compares && alike && first != Unit::unclear) || cancels ? Unit::none : Unit::unclear;
}

// A plain number beside FIT is in hours. Beside years it may be in either, unless it is 0.
void convert_to_hours(const Element& law, std::string_view roles, std::span<Quantity> arguments) {
  assert(roles.size() == arguments.size());
  constexpr Real kOneFit = 1e-9L;
  const bool has_years = std::ranges::any_of(arguments, is_in_years);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    auto& [value, unit] = arguments[i];
    if (roles[i] == 'r' && (unit == Unit::per_year || unit == Unit::fit)) {
      value = unit == Unit::fit ? value * kOneFit : value / kHoursInYear;
    } else if (roles[i] == 't' && unit == Unit::years) {
      value *= kHoursInYear;
    } else if (needs_conversion(arguments[i]) ||
               (has_years && roles[i] != '-' && unit == Unit::none && value != 0)) {
      throw unclear_unit(law);
    }
  }
}

// A frequency per year may stand for a probability: models give initiating events so.
Real plain_value(Quantity quantity, const Element& element) {
  if (needs_conversion(quantity) && quantity.unit != Unit::per_year) throw unclear_unit(element);
  return quantity.value;
}

}  // namespace bddstream::open_psa
