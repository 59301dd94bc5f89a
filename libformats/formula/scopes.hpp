#pragma once

#include <cstdint>
#include <vector>

#include "libformats/formula/formula.hpp"

namespace bddstream::formula {

/// Finds the variables that occur only under quantifiers that bind them. A definition stands for
/// its text, so its variables are bound or free according to where it is used.
class Scopes {
 public:
  using Id = std::uint32_t;

  /// Starts the body of a definition, or of a quantifier that binds these variables.
  void open(std::vector<Node> bound = {}) { open_.push_back({.bound = std::move(bound)}); }
  Id close();

  /// The present scope holds this one, or names this variable.
  void use(Id inner);
  void mention(Node variable);

  /// `variables` is how many there are.
  [[nodiscard]] std::vector<Node> only_bound(Node variables) const;

 private:
  struct Scope {
    std::vector<Node> bound = {};
    std::vector<Node> mentioned = {};
    std::vector<Id> inner = {};
    bool used = false;
  };

  [[nodiscard]] std::uint64_t free_among(const std::vector<std::uint64_t>& bit_of) const;

  std::vector<Scope> open_{1};  // The whole formula comes first.
  std::vector<Scope> closed_;   // Each after those that it holds.
};

}  // namespace bddstream::formula
