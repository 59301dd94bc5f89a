#pragma once

#include "libproblem/equivalence/equivalence.hpp"

namespace bddstream::equivalence {

/// Pairs the ports and the latches of two circuits, and joins them. Throws as match_ports() does.
///
/// Any pairing of latches under which everything is equal proves the circuits equivalent, while a
/// wrong one shows false differences. So if the latches' names do not lead to a proof, their
/// instances and their behaviour are tried too. `options` governs those proofs, and the outputs
/// that they find equal are constants in the result.
Miter make_miter(const Side& first, const Side& second, Matching matching,
                 const EquivalenceOptions& options = {});

}  // namespace bddstream::equivalence
