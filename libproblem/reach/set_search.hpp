#pragma once

#include "libcompile/effort/fallback.hpp"
#include "libproblem/reach/question.hpp"
#include "libproblem/reach/traversal.hpp"

namespace bddstream::reach {

/// Symbolic model checking: a traversal that ends when it meets its goal. Going forward, the goal
/// is the bad states. Going backward, it is the reset states.
class SetSearch {
 public:
  SetSearch(Question question, Direction direction, const SetOptions& options,
            Checkpoint* checkpoint);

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
