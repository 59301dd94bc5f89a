#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "libproblem/formats/formula/formula.hpp"
#include "libproblem/formats/formula/lexer.hpp"

namespace bddstream::formula {

/// Collects the gates, sums and variables of a formula, and holds it to its limits.
class Builder {
 public:
  explicit Builder(const Lexer& lexer) : lexer_(lexer) {}

  /// Counts an operator.
  network::NetworkBuilder& gates();
  Signal between(std::uint64_t least, std::uint64_t most, std::vector<Signal> operands);
  Signal variable(const Token& name);

  /// Appends the variables from `first` to `last`, two names that differ only in their last number.
  void range(const Token& first, const Token& last, std::vector<Signal>& list);

  Formula finish(const std::vector<Signal>& constraints);

 private:
  // How many inputs there are is known only at the end. Until then each kind has room for the most.
  static constexpr Node kFirstSum = 1 + kMaxLevel;
  static constexpr Node kFirstGate = kFirstSum + kMostOperands;

  Variable describe(const Token& name) const;
  void count_operand(Position position);
  void close_up(std::span<Signal> signals) const;

  const Lexer& lexer_;
  Formula formula_;
  network::NetworkBuilder gates_{kFirstGate - 1};
  std::unordered_map<std::string, Signal> by_name_;
  std::uint64_t operands_ = 0;
};

}  // namespace bddstream::formula
