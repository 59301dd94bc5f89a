#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "bddstream/detail/name_range.hpp"
#include "libformats/formula/formula.hpp"
#include "libformats/formula/lexer.hpp"

namespace bddstream::formula {

/// The names from `first` to `last`, as in x1..x9.
detail::NameRange name_range(const Lexer& lexer, const Token& first, const Token& last);

/// The variables of a formula, numbered from 1 as they appear, and their levels.
class Names {
 public:
  explicit Names(const Lexer& lexer) : lexer_(lexer) {}

  /// The variable with this name, which may be new.
  Node variable(const Token& name);
  [[nodiscard]] bool is_variable(const Token& name) const;

  /// Notes an occurrence, other than in the list of a quantifier.
  void mention(Node variable);
  void start_statement() { last_mentioned_ = 0; }

  [[nodiscard]] Node size() const { return variables_.size(); }

  /// `bound` are the variables that are nowhere free.
  std::vector<Variable> finish(const std::vector<Node>& bound) &&;

 private:
  void assign_free_levels();

  const Lexer& lexer_;
  std::vector<Variable> variables_;
  std::unordered_map<std::string, Node> by_name_;
  std::vector<bool> mentioned_{false};
  std::vector<std::pair<Node, Node>> first_mentions_;  // Each with the mention before it.
  Node last_mentioned_ = 0;
};

}  // namespace bddstream::formula
