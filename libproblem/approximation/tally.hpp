#pragma once

#include <gmpxx.h>

#include "libnetwork/simulation.hpp"

namespace bddstream::approximation {

/// Sums of an error over some of the input patterns.
struct Tally {
  mpz_class patterns = 0;
  mpz_class wrong = 0;     ///< The patterns with an error.
  mpz_class absolute = 0;  ///< The sum of the magnitudes,
  mpz_class negative = 0;  ///< of those of the negative errors alone,
  mpz_class squared = 0;   ///< and of their squares.

  mpz_class worst = 0;
  network::Pattern worst_input = {};

  /// Adds the patterns on which bits i and j of the magnitude are both 1, for j <= i.
  void add_pair(std::size_t i, std::size_t j, const mpz_class& count) {
    squared += count << (i + j + (i == j ? 0 : 1));
    if (i == j) absolute += count << i;
  }

  /// Of equally bad inputs, the one that was here first stays.
  Tally& operator+=(const Tally& other) {
    patterns += other.patterns;
    wrong += other.wrong;
    absolute += other.absolute;
    negative += other.negative;
    squared += other.squared;
    if (other.worst > worst) worst_input = other.worst_input;
    if (other.worst > worst) worst = other.worst;
    return *this;
  }
};

}  // namespace bddstream::approximation
