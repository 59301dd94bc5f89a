#pragma once

#include <cstdint>

#include "libproblem/reach/question.hpp"
#include "libproblem/reach/unrolling.hpp"

namespace bddstream::reach {

/// Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic model checking without BDDs",
/// 1999): asks SAT for a bad state at each step in turn. It finds shallow bugs in machines of any
/// width.
class BoundedSearch {
 public:
  explicit BoundedSearch(Question question)
      : question_(question), unrolling_(question.machine, solver_) {}

  /// Goes on from where the last call fell short.
  ShortestRun run(effort::Steps steps);

 private:
  Question question_;
  sat::SatSolver solver_;
  Unrolling unrolling_;
  std::uint64_t constrained_steps_ = 0;  // The solver has the constraint of the steps before this.
};

}  // namespace bddstream::reach
