#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "libproblem/constraints/search/compiled_problem.hpp"
#include "libproblem/constraints/search/path.hpp"

namespace bddstream::solve {

/// A partial assignment with its consequences, and the means to take it back. Variables are decided
/// from the top down, each at a next_stop(); propagation may settle any variable below.
class State {
 public:
  struct Mark {
    std::size_t changes;
    std::uint32_t literal_reach;
    std::uint32_t field_reach;
  };

  explicit State(const CompiledProblem& compiled);

  [[nodiscard]] const CompiledProblem& compiled() const { return compiled_; }

  /// The first variable from `var` on that needs a decision, or CompiledProblem::variables.
  [[nodiscard]] Var next_stop(Var var) const {
    Word wanted = ~Word{0} << var % 64;
    for (Var block = var / 64;; ++block, wanted = ~Word{0}) {
      const Word found = (~(words_[2 * block] | words_[2 * block + 1]) | compiled_.stops[block]);
      if ((found & wanted) != 0) return 64 * block + std::countr_zero(found & wanted);
    }
  }

  /// False on a conflict, after which only undo() is of use.
  bool decide(Var var, bool value);

  /// Goes back to the top and decides the whole path. False on a conflict.
  bool follow(PathView path);

  [[nodiscard]] Mark mark() const { return {changes_, literal_reach_, field_reach_}; }

  void undo(const Mark& mark) {
    for (std::size_t i = changes_; i-- > mark.changes;) words_[trail_[i].word] = trail_[i].bits;
    undone_ += changes_ - mark.changes;
    changes_ = mark.changes;
    literal_reach_ = mark.literal_reach;
    field_reach_ = mark.field_reach;
  }

  /// The variables of a block that are known to be 1.
  [[nodiscard]] Word ones(Var block) const { return words_[2 * block + 1]; }

  /// The values of the first `length` variables, which are all known.
  [[nodiscard]] Path path(Var length) const;

  /// The words written so far: a measure of the work of propagation.
  [[nodiscard]] std::uint64_t writes() const { return undone_ + changes_; }

  /// How many variables the last decide() settled, or had when it met a conflict.
  [[nodiscard]] std::uint32_t just_settled() const;

  /// Replaces `key` by words that determine the function that is left at the stop `var`.
  void describe(Var var, std::vector<Word>& key) const;

 private:
  using Mask = CompiledProblem::Mask;

  void write(std::uint32_t word, Word bits);
  void write_field(const CompiledProblem::Field& field, Word from, Word to);
  [[nodiscard]] Word read_field(const CompiledProblem::Field& field) const;
  bool set(Mask literals);
  bool propagate(Mask literals);
  bool imply(Mask fresh);
  bool count(Mask fresh);
  bool count_failures(std::uint32_t counter, Word failures);
  bool step_automata(Var var, bool value);

  const CompiledProblem& compiled_;
  std::vector<Word> words_;

  std::vector<Mask> trail_;  // The first `changes_` are the words as they were before each write.
  std::size_t changes_ = 0;
  std::uint64_t undone_ = 0;

  std::vector<Mask> pending_;  // Literals that are set, and whose consequences are not.
  Mask* pending_end_ = nullptr;

  // The last word of each part that differs from what it was at the top. A key can end there.
  std::uint32_t literal_reach_ = 0;
  std::uint32_t field_reach_ = 0;

  bool consistent_;
};

}  // namespace bddstream::solve
