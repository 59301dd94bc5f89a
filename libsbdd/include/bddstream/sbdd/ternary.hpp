#pragma once

#include <functional>
#include <span>

#include "bddstream/sbdd/bdd.hpp"

namespace bddstream::sbdd {

/// An incompletely specified function, with values 0, 1 and * (don't care, or unknown), in the
/// two-bit encoding of Minato, Ishiura and Yajima: 0 is [0, 0], 1 is [1, 1] and * is [0, 1].
class Ternary {
 public:
  /// A completely specified function.
  explicit Ternary(const Bdd& f) : lower_(f), upper_(f) {}
  /// Throws unless `lower` implies `upper`.
  Ternary(Bdd lower, Bdd upper);
  /// Where the two sets overlap, the value is *.
  static Ternary with_dont_cares(const Bdd& on, const Bdd& dont_care);

  /// The function with every * read as 0, and as 1.
  [[nodiscard]] const Bdd& lower() const { return lower_; }
  [[nodiscard]] const Bdd& upper() const { return upper_; }
  [[nodiscard]] Bdd dont_care() const { return upper_ - lower_; }

  /// Whether `f` is one of the ways to fill in the don't cares.
  [[nodiscard]] bool admits(const Bdd& f) const;
  /// Where one function is 0 and the other is 1.
  [[nodiscard]] Bdd conflict(const Ternary& other) const;

  /// Both halves in one graph: lower() where the D variable `d` is 0, upper() where it is 1. With
  /// `d` on the top level that is the two-bit encoding; on the bottom level it is the BDD with
  /// three leaves. Throws if the function depends on `d`.
  [[nodiscard]] Bdd join(Var d) const;
  static Ternary split(const Bdd& joined, Var d);

  bool operator==(const Ternary&) const = default;
  Ternary operator~() const;
  Ternary operator&(const Ternary& other) const;
  Ternary operator|(const Ternary& other) const;
  Ternary operator^(const Ternary& other) const;

 private:
  struct Ordered {};
  Ternary(Ordered /*unchecked*/, Bdd lower, Bdd upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {}

  Bdd lower_;
  Bdd upper_;
};

/// Takes one cube, its literals from the top level down.
using CubeSink = std::function<void(std::span<const Literal>)>;

/// A sum of prime products that `f` admits and from which no product can be dropped (Minato and
/// Morreale's method). Returns its function. The first cube reaches `sink` only when the whole
/// cover is known, so running out of memory never leaves half a cover.
Bdd irredundant_cover(const Ternary& f, const CubeSink& sink);

}  // namespace bddstream::sbdd
