#pragma once

#include <span>
#include <vector>

#include "libproblem/formats/formula/formula.hpp"
#include "libproblem/search/problem.hpp"

namespace bddstream::solve {

/// Builds parts of a formula in memory, for the functions of one problem.
class FormulaCompiler {
 public:
  /// `vars` maps the formula's variables to the problem's.
  FormulaCompiler(const formula::Formula& formula, std::span<const search::Var> vars,
                  search::Problem& problem, std::size_t node_limit);

  /// Adds "one of `literals` holds, or `node` has `value`" to the problem. If that passes the node
  /// limit it is added in pieces, each of which defines a new hidden variable that stands for it in
  /// the larger ones. The search then streams a function that memory could not hold.
  void require(formula::NodeIndex node, bool value, std::span<const search::Lit> literals);

 private:
  sbdd::Bdd build(formula::NodeIndex index);
  sbdd::Bdd fold(formula::Op op, std::span<const sbdd::Bdd> operands);
  sbdd::Bdd as_operand(const sbdd::Bdd& function);

  const formula::Formula& formula_;
  std::span<const search::Var> vars_;
  search::Problem& problem_;
  std::size_t node_limit_;
  sbdd::Manager manager_;
  bool in_pieces_ = false;
};

}  // namespace bddstream::solve
