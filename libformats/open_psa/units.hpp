#pragma once

// Open-PSA lets a parameter declare a unit, but defines no arithmetic on units. Some models leave
// the conversion to the tool, and others multiply by 1e-9 or divide by 8760 themselves. So values
// stay in their own units until they reach a law, and are converted only where that is certain.

#include <cstdint>
#include <span>
#include <string_view>

#include "libformats/xml/xml.hpp"

namespace bddstream::open_psa {

using xml::Element;

/// Its range holds probabilities far below a double's.
using Real = long double;

inline constexpr Real kHoursInYear = 8760;

enum class Unit : std::uint8_t {
  none,
  hours,
  per_hour,
  years,
  per_year,
  fit,      ///< Failures in 10^9 hours.
  unclear,  ///< Computed from years or FIT, in a way that may or may not have converted them.
};

struct Quantity {
  Real value;
  Unit unit = Unit::none;
};

/// An expression that is valid, but to which no certain value can be given. That matters only if a
/// probability that depends on it is asked for.
struct NoValue : Error {
  explicit NoValue(const Error& error) : Error(error) {}
};

/// `quantity` as the value of a parameter's definition or of a reference, which may declare a unit.
Quantity with_declared_unit(Quantity quantity, const Element& element);

/// The value of a `system-mission-time` element.
Quantity mission_time(Real hours, const Element& element);

/// The unit of the result of an operation that is not a law.
Unit unit_of_result(std::string_view operation, std::span<const Quantity> arguments);

/// Converts the arguments of a law to hours. `roles` has a letter for each: 'r' for a rate, 't' for
/// a time and '-' for a plain number.
void convert_to_hours(const Element& law, std::string_view roles, std::span<Quantity> arguments);

/// The value of a probability or a condition.
Real plain_value(Quantity quantity, const Element& element);

}  // namespace bddstream::open_psa
