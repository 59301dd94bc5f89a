#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "bddstream/archive.hpp"
#include "libproblem/covering/literals.hpp"

namespace bddstream::covering {

/// A BDD with no complement edges, in which every node but false has a solution. It answers the two
/// questions for which other samplers call a SAT solver: what is possible, and how to complete a
/// partial choice.
class SolutionGraph {
 public:
  using Ref = std::uint32_t;
  static constexpr Ref kFalse = 0;
  static constexpr Ref kTrue = 1;
  static constexpr Var kNoVar = UINT32_MAX;

  /// The function `root` of `variables` levels, with the given values put in.
  SolutionGraph(Archive& archive, Edge root, Var variables, const std::map<Level, bool>& given);

  [[nodiscard]] Var variables() const { return variables_; }
  [[nodiscard]] Ref root() const { return root_; }

  /// Where `node` leads when a variable at or above its own has the literal's value.
  [[nodiscard]] Ref after(Ref node, Lit lit) const {
    return nodes_[node].var == lit / 2 ? nodes_[node].child[lit % 2] : node;
  }

  /// Renames each variable v to names[v], keeping their order. One that gets kNoVar is taken out,
  /// so the variables above it must decide its value, or the graph must not depend on it.
  void rename(std::span<const Var> names, Var variables);

  /// Answers up to 64 questions in one pass. Bit q of a literal's word says whether some solution
  /// has that literal together with all of assumptions[q].
  [[nodiscard]] Bits possible_literals(std::span<const Tuple> assumptions) const;

  /// Begins a search among the solutions that have all of these literals.
  void assume(std::span<const Word> literals);

  /// Whether such a solution goes on from `node`.
  bool is_alive(Ref node);

  /// Makes `row` such a solution, keeping the values of the variables nearest the top where it can.
  /// There must be one.
  void repair(std::span<Word> row);

  /// The nodes that searches have visited so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Node {
    Var var;
    std::array<Ref, 2> child;
    std::uint32_t mark = 0;  ///< search_ if it is known to be dead, and one more if alive.
  };

  Ref add(Var var, Ref low, Ref high);
  [[nodiscard]] bool allows(Lit lit) const { return !has(assumed_, lit ^ 1); }
  bool repair_from(Ref node, std::span<Word> row);

  Var variables_;
  std::vector<Node> nodes_;  // Children first. The constants have the variable `variables_`.
  Ref root_ = kFalse;
  std::span<const Word> assumed_;
  std::uint32_t search_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace bddstream::covering
