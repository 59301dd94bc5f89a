#pragma once

#include <optional>

#include "libproblem/reach/conjectures.hpp"

namespace bddstream::reach {

/// Finds the latches and gates that are constant, equal or opposite in all reachable states, by
/// proving all such conjectures together by induction (van Eijk's signal correspondence). It takes
/// no notice of the machine's constraint, so what it finds holds for any inputs.
class Correspondence {
 public:
  /// `depth` is how many steps the induction looks back. It doubles whenever one has been tried.
  Correspondence(const Machine& machine, unsigned& depth) : machine_(machine), depth_(depth) {}

  /// A machine that behaves the same and is markedly smaller. Goes on from where the last call fell
  /// short, and is too large when no depth is left to try.
  effort::Outcome<Machine> run(effort::Steps steps);

 private:
  Machine merged(Effort& effort);

  const Machine& machine_;
  unsigned& depth_;
  std::optional<Conjectures> conjectures_;
  bool hold_from_reset_ = false;
};

}  // namespace bddstream::reach
