#pragma once

#include <functional>
#include <string>

#include "libformats/open_psa/units.hpp"

namespace bddstream::open_psa {

/// Gives the value of a `parameter` element, or of the mission time.
using Variables = std::function<Quantity(const Element&)>;

/// The value of an expression, in which a distribution stands for its mean.
Quantity evaluate(const Element& expression, const Variables& variables);

/// The same, which must be from 0 to 1. `what` is for the message.
Real evaluate_fraction(const Element& expression, const Variables& variables,
                       const std::string& what);

}  // namespace bddstream::open_psa
