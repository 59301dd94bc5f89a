#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

/// A problem's clauses under unit propagation with two watched literals. Unlike a SAT solver's, any
/// one of them can be set aside, which is how to tell whether the others imply it.
class ClauseSet {
 public:
  using Index = std::uint32_t;
  static constexpr Index kNone = UINT32_MAX;

  explicit ClauseSet(const Problem& problem);

  /// Call this with nothing assumed. Settled literals are left out, and a unit takes effect at
  /// once.
  void add(std::vector<Lit> literals);
  void drop(Index index);

  [[nodiscard]] Index size() const { return clauses_.size(); }

  /// Empty if it was dropped. Propagation changes the order of the literals.
  [[nodiscard]] const std::vector<Lit>& operator[](Index index) const { return clauses_[index]; }

  /// Propagates through all clauses but `aside`. False on a conflict.
  bool assume(Lit lit, Index aside = kNone);

  /// Takes back all assumptions.
  void retract();

  [[nodiscard]] bool holds(Lit lit) const { return holds_[lit] != 0; }

  /// What the assumptions have made hold, themselves included.
  [[nodiscard]] std::span<const Lit> implied() const { return std::span(trail_).subspan(settled_); }

  /// Whether it is consistent, has work to spare, and has not gone long without a gain.
  [[nodiscard]] bool may_go_on() const;

  /// Notes that the work has led to a simplification. add() and drop() call this themselves.
  void note_gain() { work_at_gain_ = work_; }

  /// `problem` with these clauses in the place of its own.
  [[nodiscard]] Problem put_into(const Problem& problem) const;

 private:
  struct Watch {
    Index clause;
    Lit blocker;  ///< Another of its literals. While that holds, the clause need not be read.
  };

  void set(Lit lit);
  bool visit_watches(Lit failed, Index aside);
  bool move_watch(Index index, Lit failed);

  std::vector<std::vector<Lit>> clauses_;  // The first two literals of each are watched.
  std::vector<std::vector<Watch>> watches_;
  std::vector<std::uint8_t> holds_;
  std::vector<Lit> trail_;
  std::size_t settled_ = 0;  // The part of the trail that holds with nothing assumed.
  std::int64_t work_ = 0;
  std::int64_t work_at_gain_ = 0;
  bool consistent_ = true;
};

}  // namespace bddstream::solve
