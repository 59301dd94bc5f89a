#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bddstream {

/// A Boolean function of some operands, as a list of gates. It is not safe to share among threads.
class Logic {
 public:
  /// Twice a gate's number, plus 1 for its complement. Gate 0 is false; the operands come next.
  using Wire = std::uint32_t;
  enum class Value : std::uint8_t { zero, one, open };

  static constexpr Wire kFalse = 0;
  static constexpr Wire kTrue = 1;

  explicit Logic(std::size_t operands) : operands_(operands) {}

  static Wire operand(std::size_t position) { return 2 * (position + 1); }
  static Wire not_of(Wire f) { return f ^ 1; }
  Wire ite(Wire f, Wire g, Wire h);
  Wire and_of(Wire f, Wire g) { return ite(f, g, kFalse); }
  Wire or_of(Wire f, Wire g) { return ite(f, kTrue, g); }
  Wire xor_of(Wire f, Wire g) { return ite(f, not_of(g), g); }
  Wire majority(Wire f, Wire g, Wire h) { return ite(f, or_of(g, h), and_of(g, h)); }
  void set_result(Wire result) { result_ = result; }

  [[nodiscard]] std::size_t operands() const { return operands_; }

  /// Three-valued simulation. Sets to zero each open operand that it shows cannot matter.
  Value simplify(std::span<Value> operands) const;

 private:
  struct Gate {
    Wire condition;
    Wire then;
    Wire otherwise;
  };

  [[nodiscard]] Value value_of(Wire wire) const;

  std::size_t operands_;
  std::vector<Gate> gates_;
  Wire result_ = kFalse;
  mutable std::vector<Value> values_;
  mutable std::vector<char> needed_;
};

}  // namespace bddstream
