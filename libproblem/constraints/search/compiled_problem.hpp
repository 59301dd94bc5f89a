#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

using Word = std::uint64_t;

/// A problem compiled for the search. It never changes, so threads share it.
///
/// The search's whole state is one array of words, in three parts:
///  - literals: for each block of 64 variables, a word of those known to be 0 and a word of those
///    known to be 1, so that one instruction sets or tests many;
///  - fields: what each counter still needs, and the node at which each function stands, packed in
///    the order in which the constraints end;
///  - slacks: how many more of each counter's literals may fail.
/// The first two parts determine the function that is left, and the third follows from them.
struct CompiledProblem {
  /// Some literals of one word.
  struct Mask {
    Word bits;
    std::uint32_t word;
  };

  struct Field {
    Word mask;  ///< Before the shift.
    std::uint32_t word;
    std::uint32_t shift;
  };

  /// A function, as an automaton that reads the variables in order.
  struct Automaton {
    Field state;
    std::uint32_t first_node;
  };

  /// `shown` are the variables that get nodes, ascending, and must include every variable that is
  /// mentioned and not hidden. They are renamed 0, 1, ..., and the hidden ones follow them.
  CompiledProblem(const Problem& problem, std::span<const Var> shown);
  CompiledProblem(const CompiledProblem&) = delete;
  CompiledProblem& operator=(const CompiledProblem&) = delete;

  static std::uint32_t word_of(Lit lit) { return var_of(lit) / 64 * 2 + lit % 2; }
  static Word bit_of(Var var) { return Word{1} << var % 64; }

  Var shown_variables = 0;
  Var variables = 0;
  bool contradictory = false;
  std::vector<Lit> units;
  std::vector<Word> initial_state;

  /// By literal: what it implies through clauses of two and "at most one" constraints, which need
  /// no other state. `implying` marks, by word, the literals whose list is not empty.
  detail::Lists<Mask> implications;
  std::vector<Word> implying;

  /// By counter, for all other counters.
  std::vector<Field> needs;
  detail::Lists<Mask> members;
  std::uint32_t first_slack = 0;

  /// By literal: the counters that it is in.
  detail::Lists<std::uint32_t> counters_with;

  /// By variable: those of its block that are in just the same counters, and so are counted
  /// together.
  std::vector<Word> peers;

  /// By block: the variables that are in some counter.
  std::vector<Word> counted;

  /// By variable: the automata that may read it.
  detail::Lists<Automaton> readers;
  std::vector<FlatGraph::Node> nodes;

  /// The problem under the new names of its variables: its cardinality constraints, and the nodes
  /// of each function, of which the last is the root.
  Problem renamed;
  std::vector<std::span<const FlatGraph::Node>> graphs;

  /// By block: the variables at which the search stops even if their value is known.
  std::vector<Word> stops;

  /// By variable: the first word with the field of a constraint that has not ended above it.
  std::vector<std::uint32_t> first_live_field;
};

}  // namespace bddstream::solve
