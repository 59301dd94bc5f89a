#pragma once

#include <optional>

#include "libproblem/reach/candidates.hpp"

namespace bddstream::reach {

/// Finds the latches and gates that are constant, equal or opposite in all reachable states, by
/// proving all candidates together by induction (van Eijk, "Sequential equivalence checking based
/// on structural similarities", 2000). It ignores the machine's constraint, so what it finds holds
/// for any inputs.
class SignalCorrespondence {
 public:
  /// `depth` is how many steps the induction looks back. It doubles whenever one has been tried.
  SignalCorrespondence(const Machine& machine, unsigned& depth)
      : machine_(machine), depth_(depth) {}

  /// A machine that behaves the same and is markedly smaller. Goes on from where the last call fell
  /// short, and is too large when no depth is left to try.
  effort::Outcome<Machine> run(effort::Steps steps);

 private:
  Machine merged(Effort& effort);

  const Machine& machine_;
  unsigned& depth_;
  std::optional<CandidateEquivalences> candidates_;
  bool hold_from_reset_ = false;
};

/// The same for latches alone, looking back one step. It gets work in proportion to the machine's
/// size, and may throw TooLong.
effort::Outcome<Machine> merge_equal_latches(const Machine& machine);

}  // namespace bddstream::reach
