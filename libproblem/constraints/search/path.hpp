#pragma once

#include <vector>

#include "libproblem/constraints/search/compiled_problem.hpp"

namespace bddstream::solve {

/// Values for the first `length` variables, one bit each. Bits past the length mean nothing.
struct PathView {
  const Word* words;
  Var length;

  bool operator[](Var var) const { return (words[var / 64] & CompiledProblem::bit_of(var)) != 0; }
  static constexpr std::size_t words_for(Var length) { return (length + 63) / 64; }
};

struct Path {
  std::vector<Word> words;
  Var length = 0;

  [[nodiscard]] PathView view() const { return {words.data(), length}; }

  [[nodiscard]] Path then(bool value) const {
    Path longer{words, length + 1};
    longer.words.resize(PathView::words_for(longer.length));
    Word& last = longer.words.back();
    last = value ? last | CompiledProblem::bit_of(length) : last & ~CompiledProblem::bit_of(length);
    return longer;
  }
};

}  // namespace bddstream::solve
