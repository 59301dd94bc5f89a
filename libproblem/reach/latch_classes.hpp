#pragma once

#include <optional>
#include <vector>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// Guesses which latches are equal, opposite or constant in all reachable states. The result gives
/// each node its representative, and still has to be proved. There is none if it would take long.
///
/// This is the partition refinement of register correspondence (van Eijk and Jess, "Detection of
/// equivalent state variables in finite state machine verification", 1995), with random simulation
/// in place of BDDs. All latches with a reset value start in the class of the constant, and a class
/// is split where the next values of its members differ. Only the logic that reads a split class is
/// simulated again, so a pipeline costs about its length, where runs from reset cost its square.
std::optional<std::vector<Signal>> guess_equal_latches(const Machine& machine);

}  // namespace bddstream::reach
