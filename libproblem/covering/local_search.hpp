#pragma once

#include <random>
#include <vector>

#include "libproblem/covering/space.hpp"

namespace bddstream::covering {

/// Replaces a cover by smaller and smaller ones. `rows` is a whole cover even if this throws.
///
/// Each round drops a row, and then changes the others until they cover what it did. A move puts
/// one missing tuple into the row where that loses least. A tuple's weight grows while it is
/// missing, which leads out of local minima as in Morris's breakout method.
void shrink(Space& space, unsigned strength, std::uint64_t effort, std::mt19937_64& random,
            std::vector<Bits>& rows);

}  // namespace bddstream::covering
