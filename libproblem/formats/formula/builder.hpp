#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "libproblem/formats/formula/formula.hpp"
#include "libproblem/formats/formula/lexer.hpp"

namespace bddstream::formula {

/// Collects the nodes and variables of a formula, and holds it to its limits.
class Builder {
 public:
  explicit Builder(const Lexer& lexer) : lexer_(lexer) {}

  NodeIndex add(Op op, const std::vector<NodeIndex>& operands = {});
  NodeIndex between(std::uint64_t least, std::uint64_t most,
                    const std::vector<NodeIndex>& operands);
  NodeIndex variable(const Token& name);

  /// Appends the variables from `first` to `last`, two names that differ only in their last number.
  void range(const Token& first, const Token& last, std::vector<NodeIndex>& list);

  Formula finish(const std::vector<NodeIndex>& constraints);

 private:
  Variable describe(const Token& name) const;
  void count_operand(Position position);

  const Lexer& lexer_;
  Formula formula_;
  std::unordered_map<std::string, NodeIndex> node_by_name_;
  std::uint64_t operands_ = 0;
};

}  // namespace bddstream::formula
