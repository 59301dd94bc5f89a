#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/sbdd/manager.hpp"

namespace bddstream::sbdd {

/// A function from assignments to unsigned numbers, as one Bdd for each bit of the value.
class MultiValued {
 public:
  /// The bits come least significant first.
  MultiValued(Manager manager, std::vector<Bdd> bits);
  static MultiValued constant(const Manager& manager, std::uint64_t value);

  /// Without leading bits that are always 0, so that equal functions have equal vectors.
  [[nodiscard]] const std::vector<Bdd>& bits() const { return bits_; }
  [[nodiscard]] Bdd bit(std::size_t place) const;
  [[nodiscard]] mpz_class evaluate(const std::vector<bool>& values) const;

  /// Where the two values are equal, and where this one is smaller.
  [[nodiscard]] Bdd equals(const MultiValued& other) const;
  [[nodiscard]] Bdd less_than(const MultiValued& other) const;

  bool operator==(const MultiValued&) const = default;
  MultiValued operator+(const MultiValued& other) const;

 private:
  Manager manager_;
  std::vector<Bdd> bits_;
};

MultiValued ite(const Bdd& condition, const MultiValued& then, const MultiValued& otherwise);

/// The AND and OR of multi-valued logic.
MultiValued min(const MultiValued& a, const MultiValued& b);
MultiValued max(const MultiValued& a, const MultiValued& b);

}  // namespace bddstream::sbdd
