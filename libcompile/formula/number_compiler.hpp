#pragma once

#include "bddstream/number.hpp"
#include "libformats/formula/formula.hpp"

namespace bddstream::formula {

/// The number of a formula from parse_number(), in a new manager where level l is variable l - 1.
Number build_number(const Formula& formula, const FunctionOptions& options);

}  // namespace bddstream::formula
