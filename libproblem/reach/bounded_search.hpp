#pragma once

#include <deque>

#include "libproblem/reach/effort.hpp"
#include "libproblem/reach/question.hpp"

namespace bddstream::reach {

/// Bounded model checking (Biere, Cimatti, Clarke and Zhu): asks SAT for a bad state after 0, 1, 2,
/// ... steps, with a copy of the logic for each. It finds shallow bugs in machines of any width.
class BoundedSearch {
 public:
  explicit BoundedSearch(Question question) : question_(question) {}

  /// Goes on from where the last call fell short.
  effort::Outcome<ShortestRun> run(effort::Steps steps);

 private:
  void add_step();
  [[nodiscard]] bool is_too_large() const;
  [[nodiscard]] Trace trace() const;

  Question question_;
  sat::SatSolver solver_;
  std::deque<sat::ConeEncoder> steps_;
};

}  // namespace bddstream::reach
