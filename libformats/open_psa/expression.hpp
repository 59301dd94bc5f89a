#pragma once

#include <functional>
#include <string>

#include "libformats/xml/xml.hpp"

namespace bddstream::open_psa {

using xml::Element;

/// Its range holds probabilities far below a double's.
using Real = long double;

/// Gives the value of a `parameter` or `system-mission-time` element.
using Variables = std::function<Real(const Element&)>;

/// The value of an expression, in which a distribution stands for its mean.
Real evaluate(const Element& expression, const Variables& variables);

/// The same, which must be from 0 to 1. `what` is for the message.
Real evaluate_fraction(const Element& expression, const Variables& variables,
                       const std::string& what);

}  // namespace bddstream::open_psa
