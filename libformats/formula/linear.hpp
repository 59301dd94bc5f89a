#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <vector>

#include "libformats/formula/lexer.hpp"
#include "libnetwork/sum.hpp"

namespace bddstream::formula {

/// A multiple of the result of an Operation.
struct Multiple {
  mpz_class weight;
  std::uint32_t operation;  ///< Its place among those of the formula.
};

/// A number that depends on formulas: the constant, the weights of the terms that are true and the
/// multiples, all over the denominator.
struct Linear {
  std::vector<network::Term> terms = {};
  mpz_class constant = 0;
  Position position = {};  ///< Of the number or operator that made it one.
  std::vector<Multiple> multiples = {};
  mpz_class denominator = 1;

  [[nodiscard]] bool is_constant() const { return terms.empty() && multiples.empty(); }
};

/// What is not linear in a number.
struct Operation {
  enum class Kind : std::uint8_t { product, minimum, maximum, absolute, choice };

  Kind kind;
  std::vector<Linear> operands;    ///< One for `absolute`, and otherwise two.
  network::Signal condition = {};  ///< Where it holds, a choice takes its first operand.
};

}  // namespace bddstream::formula
