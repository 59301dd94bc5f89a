#pragma once

#include <memory>
#include <new>
#include <vector>

#include "bddstream/number.hpp"
#include "libsweep/kinds/numbers.hpp"
#include "perform.hpp"

namespace bddstream::detail {

/// What all copies of a Number share. Its values are those of `numerators` over `denominator`, in
/// lowest terms.
struct NumberCell {
  /// Throws for an empty Number. A manager does not know its Numbers, so this is also where one
  /// catches up with a change of the order.
  static const NumberCell& of(const Number& f);

  /// `numerators` has the core's present levels.
  static Number adopt(FunctionCore& core, sweep::NumberDiagram numerators, Int128 denominator);

  /// The Number of what `sweep` returns, over this cell's denominator or another.
  template <class Sweep>
  [[nodiscard]] Number derive(const Sweep& sweep, Int128 over) const {
    return with_room(*core, [&] { return adopt(*core, sweep(), over); });
  }

  std::shared_ptr<FunctionCore> core;
  sweep::NumberDiagram numerators;
  Int128 denominator;
  std::vector<sbdd::Var> vars;  ///< Of the support, from the bottom up.
};

}  // namespace bddstream::detail
