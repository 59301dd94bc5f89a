#pragma once

#include <cassert>
#include <cstdint>

namespace bddstream {

namespace detail {
class NodeTable;
}

/// A function that a Writer has been given. It is a plain value that drivers may keep in caches,
/// where all zero bits mean false. It stands for its function only while Writer::alive says so.
class Handle {
 public:
  /// False.
  constexpr Handle() = default;

  static constexpr Handle constant(bool value) { return Handle() ^ value; }

  /// The handle of a node that got no ID. It is never alive.
  static constexpr Handle temporary() { return {0, 1}; }

  [[nodiscard]] constexpr bool is_constant() const { return bits_ <= 1; }

  /// The function's value when all variables are 0, which for a constant is its value.
  [[nodiscard]] constexpr bool sign() const { return (bits_ & 1) != 0; }

  /// Complements a handle that comes from a cache. The result of Writer::node must be passed up as
  /// it is, since its sign may already be in the stream: complement the leaves instead.
  constexpr Handle operator^(bool complement) const {
    Handle result = *this;
    result.bits_ ^= static_cast<std::uint64_t>(complement);
    return result;
  }
  constexpr Handle operator~() const { return *this ^ true; }

  /// Two live handles are equal exactly when their functions are.
  constexpr bool operator==(const Handle&) const = default;

  /// All of the handle as one number, for hashing.
  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }

 private:
  friend class detail::NodeTable;
  friend class Writer;

  constexpr Handle(std::uint32_t id, std::uint32_t stamp)
      : bits_(std::uint64_t{stamp} << 32 | id << 1) {
    assert(id >> 31 == 0);
  }
  [[nodiscard]] constexpr std::uint32_t id() const {
    return static_cast<std::uint32_t>(bits_) >> 1;
  }
  [[nodiscard]] constexpr std::uint32_t stamp() const { return bits_ >> 32; }

  std::uint64_t bits_ = 0;
};

}  // namespace bddstream
