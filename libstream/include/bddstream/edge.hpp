#pragma once

#include <cassert>
#include <cstdint>

#include "bddstream/header.hpp"

namespace bddstream {

/// A function in an input: a constant, a node that a Reader or an Archive stores, or a subtree that
/// is still unread. It carries its level, so a walk picks its next variable without a memory
/// access.
class Edge {
 public:
  /// False.
  constexpr Edge() = default;

  static constexpr Edge constant(bool value) { return Edge() ^ value; }
  static constexpr Edge stored(Level level, std::uint64_t index) {
    assert(level <= kConstantLevel && index >> (kLevelShift - kIndexShift) == 0);
    return Edge(std::uint64_t{kConstantLevel - level} << kLevelShift | index << kIndexShift);
  }
  static constexpr Edge unread(Level level) { return Edge(stored(level, 0).bits_ | kUnread); }

  /// A node that has been read and not kept. It has a sign and nothing else.
  static constexpr Edge temporary() { return Edge(kUnread); }

  [[nodiscard]] constexpr bool is_constant() const { return bits_ <= 1; }
  [[nodiscard]] constexpr bool is_unread() const { return (bits_ & kUnread) != 0; }
  [[nodiscard]] constexpr bool is_temporary() const { return regular() == temporary(); }

  /// The function's value when all variables are 0, which for a constant is its value.
  [[nodiscard]] constexpr bool sign() const { return (bits_ & 1) != 0; }

  /// kConstantLevel for a constant.
  [[nodiscard]] constexpr Level level() const {
    return kConstantLevel - static_cast<Level>(bits_ >> kLevelShift);
  }

  /// Where a stored node is, from 1; 0 for a constant. Indices are dense, so they suit arrays.
  [[nodiscard]] constexpr std::uint64_t index() const {
    return (bits_ & ((std::uint64_t{1} << kLevelShift) - 1)) >> kIndexShift;
  }

  /// The same node with sign 0.
  [[nodiscard]] constexpr Edge regular() const { return Edge(bits_ & ~std::uint64_t{1}); }
  constexpr Edge operator^(bool complement) const {
    return Edge(bits_ ^ static_cast<std::uint64_t>(complement));
  }
  constexpr Edge operator~() const { return *this ^ true; }

  /// All of the edge as one number, for hashing.
  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
  constexpr bool operator==(const Edge&) const = default;

 private:
  static constexpr std::uint64_t kUnread = 2;
  static constexpr int kIndexShift = 2;
  static constexpr int kLevelShift = 42;

  explicit constexpr Edge(std::uint64_t bits) : bits_(bits) {}
  std::uint64_t bits_ = 0;
};

/// What a function becomes when its top variable is 0 and when it is 1.
struct Cofactors {
  Edge low;
  Edge high;
};

}  // namespace bddstream
