#pragma once

#include <map>
#include <string>
#include <vector>

#include "libproblem/covering/solution_graph.hpp"

namespace bddstream::covering {

/// Up to eight times the number of triples among 4 million variables.
__extension__ using Count = unsigned __int128;

/// The solutions of a function, over fewer variables. Those that have one value in all solutions
/// are set aside, and of those that always agree or always differ (an atomic set) the top one
/// stands for all. Rows that cover the combinations of what is left cover those of the function.
class Space {
 public:
  /// The graph has a solution, and the given values put in. Below strength 2 no variables are
  /// merged, and nothing is known of what a literal implies.
  Space(SolutionGraph graph, const std::map<Level, bool>& given, unsigned strength);

  [[nodiscard]] SolutionGraph& graph() { return graph_; }
  [[nodiscard]] Var variables() const { return graph_.variables(); }
  [[nodiscard]] std::size_t words() const { return words_for(2 * std::size_t{variables()}); }

  /// Adds `lit` to `set`, with the literals that every solution with it has.
  void add_implied(Lit lit, std::span<Word> set) const;

  /// Whether some solution has both. It needs strength 2.
  [[nodiscard]] bool are_compatible(Lit a, Lit b) const { return !has(implied_[a], b ^ 1); }

  /// Whether the variable stands for itself alone.
  [[nodiscard]] bool is_single(Var var) const { return sizes_[var] == 1; }

  /// How many combinations of `strength` of the function's variables say just what `tuple` says.
  [[nodiscard]] Count multiplicity(const Tuple& tuple, unsigned strength) const;

  /// A row as a '0' or '1' for each of the function's variables.
  [[nodiscard]] std::string spelled(std::span<const Word> row) const;

 private:
  void set_aside_constants(const std::map<Level, bool>& given);
  void find_implications();
  void merge_equivalents();

  SolutionGraph graph_;
  std::string constants_;      // For each of the function's variables, its one value or '-'.
  std::vector<Lit> images_;    // For each of them, the literal here that it equals, or kNoLit.
  std::vector<Var> sizes_;     // For each variable here, how many it stands for.
  std::vector<Bits> implied_;  // By literal.
  Var constant_count_ = 0;
};

/// Throws if a table of the combinations of so many variables would pass the limit.
void check_table_size(Var variables, unsigned strength);

}  // namespace bddstream::covering
