#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bddstream {

namespace detail {
struct LogicEvaluation;
}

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

  // With many inputs these two are far better than chains of the gates above: apply knows that it
  // does not matter which of their inputs have become true, only how many.
  Wire parity(std::span<const Wire> inputs);
  Wire between(std::size_t least, std::size_t most, std::span<const Wire> inputs);

  void set_result(Wire result) { result_ = result; }

  [[nodiscard]] std::size_t operands() const { return operands_; }
  [[nodiscard]] std::size_t gates() const { return gates_.size(); }

  /// Three-valued simulation. Sets to zero each open operand that it shows cannot matter.
  Value simplify(std::span<Value> operands) const;

  /// After simplify, a word for each gate. If these and the set of open operands are the same after
  /// two calls, then so is the function that is left, whatever the values of the other operands.
  [[nodiscard]] std::span<const std::uint32_t> residue() const { return residue_; }

 private:
  friend struct detail::LogicEvaluation;

  enum class Kind : std::uint8_t { ite, parity, between };
  struct Gate {
    Kind kind;
    std::vector<Wire> inputs;
    std::size_t least = 0;
    std::size_t most = 0;
  };

  /// A gate's value and, if that is open, what its settled inputs still mean to it.
  struct Outcome {
    Value value;
    std::uint32_t residue;
  };

  Wire add(Gate gate);
  [[nodiscard]] Value value_of(Wire wire) const;
  [[nodiscard]] Outcome simulate_ite(const Gate& gate) const;
  [[nodiscard]] Outcome simulate_count(const Gate& gate) const;
  void mark_needed_inputs(const Gate& gate) const;

  std::size_t operands_;
  std::vector<Gate> gates_;
  Wire result_ = kFalse;
  mutable std::vector<Value> values_;
  mutable std::vector<char> needed_;
  mutable std::vector<std::uint32_t> residue_;
};

}  // namespace bddstream
