#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libcompile/sat/sat.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// A SAT solver that holds a problem, but for its relations and any constraint too large to encode.
class SatEncoding {
 public:
  using Answer = sat::SatSolver::Answer;

  /// With `at_any_size`, no constraint is too large.
  explicit SatEncoding(const Problem& problem, bool at_any_size = false);

  /// Adds a function, given as the nodes of a FlatGraph up to its root.
  void add(std::span<const FlatGraph::Node> graph);

  /// Whether the problem's clauses leave a solver room to work in so many bytes.
  static bool fits(const Problem& problem, std::size_t bytes);

  /// Whether it holds all constraints. If not, only the answer "unsatisfiable" says anything.
  [[nodiscard]] bool is_exact() const { return is_exact_; }

  Answer ask(std::span<const Lit> assumptions, effort::Steps effort);

  /// Later answers follow these literals where they can.
  void prefer(std::span<const Lit> literals);

  /// After `satisfiable`: whether the literal holds in the solution.
  [[nodiscard]] bool holds(Lit lit) const;

  /// After `unsatisfiable`: whether the proof used this assumption.
  [[nodiscard]] bool needed(Lit assumption) const;

  /// After `satisfiable`: adds to `found` the literals that hold in every solution, as many as the
  /// effort finds.
  void find_backbone(effort::Steps effort, std::vector<Lit>& found);

  /// The work of all questions so far.
  [[nodiscard]] effort::Steps steps() const;

 private:
  bool admits(std::size_t new_variables);
  void add(Cardinality bound);
  void add(const Parity& parity);

  Var variables_;
  sat::SatSolver solver_;
  std::uint64_t questions_ = 0;
  bool at_any_size_;
  bool is_exact_;
};

}  // namespace bddstream::solve
