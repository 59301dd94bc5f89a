#pragma once

#include <cstdint>
#include <span>

#include "libproblem/common/fallback.hpp"
#include "libproblem/network/sat.hpp"
#include "libproblem/network/simulation.hpp"

namespace bddstream::reach {

/// What is left of one turn of a method that uses SAT. Past its end, every call throws TooLong.
class Effort {
 public:
  using Answer = network::SatSolver::Answer;

  explicit Effort(common::Steps steps) : left_(steps) {}

  void spend(common::Steps steps);

  /// Unknown only after `conflicts`. `clause` holds for this call alone, unless it is empty.
  Answer solve(network::SatSolver& solver, std::span<const int> assumptions,
               std::span<const int> clause, std::uint64_t conflicts);

  bool is_satisfiable(network::SatSolver& solver, std::span<const int> assumptions,
                      std::span<const int> clause = {}) {
    return solve(solver, assumptions, clause, network::SatSolver::kNoLimit) == Answer::satisfiable;
  }

 private:
  common::Steps left_;
};

/// After `satisfiable`: the values of the first `variables` variables of the encoder's network.
network::Pattern solution(const network::ConeEncoder& encoder, network::Node variables);

}  // namespace bddstream::reach
