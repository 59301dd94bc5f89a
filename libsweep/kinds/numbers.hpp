#pragma once

#include <gmpxx.h>

#include <array>
#include <functional>
#include <map>
#include <span>

#include "libsweep/kinds/edge_valued.hpp"

// Operations on integer functions, as edge-valued diagrams. All operands are of one Store, all
// results are reduced, and lists of levels ascend. A value past 127 bits is an Error.
namespace bddstream::sweep {

/// A reduced function: `offset` plus the weights on a path.
struct NumberDiagram {
  Diagram graph;  ///< Of EdgeValued nodes.
  Int128 offset = 0;
  Int128 least = 0;  ///< Of all its values, the offset included.
  Int128 greatest = 0;

  static NumberDiagram constant(Store& store, Int128 value);
  /// The sum of the weights of the variables that are 1.
  static NumberDiagram linear(Store& store, const std::map<Level, Int128>& weights);

  [[nodiscard]] Store& store() const { return graph.store(); }
  [[nodiscard]] bool is_constant() const { return graph.is_constant(); }

  /// The node of a target, or a redundant one if the target is below `level`. It may cost a system
  /// call, so it is for single paths.
  [[nodiscard]] EdgeValued::Node node_at(Wide target, Level level) const;

  NumberDiagram operator+(Int128 constant) const;
};

/// An operand times a factor, with some of its variables fixed.
struct Addend {
  const NumberDiagram& number;
  Int128 factor = 1;
  std::map<Level, bool> fixed = {};
};

/// These two need no reduced operands, nor their least and greatest values.
NumberDiagram add(const Addend& a, const Addend& b);
NumberDiagram reduce(const Addend& a);

NumberDiagram multiply(const NumberDiagram& a, const NumberDiagram& b);
NumberDiagram maximum(const Addend& a, const Addend& b);
NumberDiagram minimum(const Addend& a, const Addend& b);
NumberDiagram absolute(const NumberDiagram& f);

/// `condition` takes the values 0 and 1.
NumberDiagram choose(const NumberDiagram& condition, const Addend& then, const Addend& otherwise);

/// A BDD as the values 0 and 1.
NumberDiagram indicator(const Diagram& f);

/// The BDD of where the value is `bound` or more.
Diagram at_least(const NumberDiagram& f, Int128 bound);

enum class Aggregate : std::uint8_t { sum, minimum, maximum };

/// Takes variables out, by the sum or the extreme of the values for all their assignments.
NumberDiagram aggregate(Aggregate how, NumberDiagram f, std::span<const Level> levels);

/// As move_levels for a BDD.
NumberDiagram move_levels(const NumberDiagram& f, std::span<const Level> targets);

/// Divides all values by the greatest divisor of `multiple` that they share, and returns that.
Int128 divide_out(NumberDiagram& f, Int128 multiple);

/// How much the assignments count. Each has the mass `total` times, for each level, the share of
/// the value that it gives that level. The shares are those of `odds`, and otherwise halves.
struct Measure {
  mpz_class total;  ///< Such that the mass of each assignment is a whole number.
  std::map<Level, std::array<mpz_class, 2>> odds = {};
};

/// The sum over all assignments of mass times value. `f` need not be reduced.
mpz_class integrate(const NumberDiagram& f, const Measure& measure);

/// Gives each value that has some mass, ascending, with that mass.
void histogram(const NumberDiagram& f, const Measure& measure,
               const std::function<void(Int128 value, const mpz_class& mass)>& take);

}  // namespace bddstream::sweep
