#pragma once

#include "libcompile/effort/fallback.hpp"
#include "libproblem/reach/question.hpp"
#include "libproblem/reach/traversal.hpp"

namespace bddstream::reach {

/// A traversal that looks out for the other end: for the bad states, or backward for the reset
/// ones.
class SetSearch {
 public:
  SetSearch(Question question, Direction direction, const SetOptions& options,
            const Checkpoint* checkpoint);

  /// Goes on from where the last call fell short.
  ShortestRun run(effort::Steps steps);

 private:
  bool meets_goal();

  Question question_;
  Direction direction_;
  Traversal traversal_;
  Function goal_;
  bool frontier_misses_goal_ = true;
};

}  // namespace bddstream::reach
