#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "bddstream/weights.hpp"
#include "bddstream/wide_float.hpp"
#include "libsweep/queries/algebra.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// The probabilities of false and of true. Both are carried, since 1 - p would lose a tiny one.
using Chance = std::array<WideFloat, 2>;

/// The algebra of a function's probability, when its variables are independent.
struct Probability {
  using Value = Chance;

  std::span<const Chance> variables;  ///< From level 1 on. Any further ones are fair coins.

  [[nodiscard]] Chance of_variable(Level level) const {
    return level <= variables.size() ? variables[level - 1]
                                     : Chance{WideFloat(0.5), WideFloat(0.5)};
  }

  static Chance of_false() { return {WideFloat(1.0), WideFloat()}; }
  static Chance complement(const Chance& chance) { return {chance[1], chance[0]}; }
  static Chance mix(const Chance& x, const Chance& low, const Chance& high) {
    return {x[0] * low[0] + x[1] * high[0], x[0] * low[1] + x[1] * high[1]};
  }
  [[nodiscard]] Chance join(Level level, const Chance& low, const Chance& high) const {
    return mix(of_variable(level), low, high);
  }

  /// The smaller probability tells the other. It is one word, a double whose sign says which it is,
  /// unless it is too small for that.
  template <class Put>
  static void pack(const Chance& chance, Put& put) {
    const bool is_true_rarer = chance[1] < chance[0];
    const double rarer = chance[is_true_rarer].to_double();
    const bool fits = std::isnormal(rarer) || chance[is_true_rarer].is_zero();
    put_words(std::copysign(fits ? rarer : HUGE_VAL, is_true_rarer ? -1 : 1), put);
    if (!fits) put_words(chance[is_true_rarer], put);
  }

  template <class Get>
  static Chance unpack(Get& get) {
    const auto word = get_words<double>(get);
    const double rarer = std::abs(word);
    const Chance chance = std::isinf(rarer) ? Chance{get_words<WideFloat>(get), WideFloat(1.0)}
                                            : Chance{WideFloat(rarer), WideFloat(1 - rarer)};
    return std::signbit(word) ? complement(chance) : chance;
  }
};

/// Weights as probabilities: each variable's are scaled to add up to 1.
class ScaledWeights {
 public:
  /// A value that is not the `given` one weighs nothing.
  ScaledWeights(Weights weights, const std::map<Level, bool>& given);

  [[nodiscard]] Probability algebra() const { return {chances_}; }

  /// What undoes the scaling: the weighted count of all assignments to `vars` variables.
  [[nodiscard]] WideFloat scale(Level vars) const;

 private:
  Weights weights_;
  std::vector<Chance> chances_;
};

/// At [level - 1][value], the chance of a function if that variable has that value.
using Conditionals = std::vector<std::array<Chance, 2>>;

/// Sees a node: the probability of reaching it, and the chances of its children.
using NodeVisitor = std::function<void(Level, WideFloat reach, const std::array<Chance, 2>&)>;

/// For all `vars` variables at once, in one pass up and one down (Darwiche, "A differential
/// approach to inference in Bayesian networks", JACM 2003).
Conditionals conditional_chances(const Diagram& f, Probability probability, Level vars,
                                 const NodeVisitor& visit = {});

}  // namespace bddstream::sweep
