#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>

#include "libsweep/storage/diagram.hpp"

// Small evaluations of a whole BDD. None needs a reduced function.
namespace bddstream::sweep {

/// The number of solutions among `vars` variables.
mpz_class count(const Diagram& f, Level vars);

/// Numbers modulo a prime, in which a function's multilinear polynomial is evaluated at a random
/// point (Blum, Chandra and Wegman). Different functions all but never agree there.
struct Residue {
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;

  std::uint64_t value = 0;

  /// The point's coordinate for a variable.
  static Residue of_variable(std::uint32_t name);

  friend Residue operator+(Residue a, Residue b) { return {(a.value + b.value) % kPrime}; }
  friend Residue operator-(Residue a, Residue b) { return a + Residue{kPrime - b.value}; }
  friend Residue operator*(Residue a, Residue b) {
    const auto product = static_cast<__uint128_t>(a.value) * b.value;
    return Residue{static_cast<std::uint64_t>(product) & kPrime} +
           Residue{static_cast<std::uint64_t>(product >> 61)};
  }
  bool operator==(const Residue&) const = default;
};

/// The function's value at that point. `name` tells which variable a level is.
Residue signature(const Diagram& f, const std::function<std::uint32_t(Level)>& name);

/// Whether the levels from `first_level` up would have more than `nodes` if none were shared.
bool tree_exceeds(const Diagram& f, LevelIndex first_level, double nodes);

}  // namespace bddstream::sweep
