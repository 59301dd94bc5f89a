#pragma once

#include <cstdint>
#include <span>

#include "libcompile/effort/fallback.hpp"
#include "libcompile/sat/sat.hpp"

namespace bddstream::reach {

/// What is left of one turn of a method that uses SAT. Past its end, every call throws TooLong.
class Effort {
 public:
  using Answer = sat::SatSolver::Answer;

  explicit Effort(effort::Steps steps) : left_(steps) {}

  void spend(effort::Steps steps);

  /// Unknown only after `conflicts`. `clause` holds for this call alone, unless it is empty.
  Answer solve(sat::SatSolver& solver, std::span<const int> assumptions,
               std::span<const int> clause, std::uint64_t conflicts);

  bool is_satisfiable(sat::SatSolver& solver, std::span<const int> assumptions,
                      std::span<const int> clause = {}) {
    return solve(solver, assumptions, clause, sat::SatSolver::kNoLimit) == Answer::satisfiable;
  }

 private:
  effort::Steps left_;
};

}  // namespace bddstream::reach
