#pragma once

#include <random>

#include "libproblem/covering/tuple_table.hpp"

namespace bddstream::covering {

/// A solution that covers many of the table's tuples, and at least one.
///
/// This is the density algorithm of Bryce and Colbourn: each variable in turn takes the value under
/// which the most tuples are expected to be covered. The variables are taken down the BDD, so a
/// value that leads to no solution is seen at once, and no choice is ever undone.
/// That overlooks tuples which need several earlier choices to go their way. So a second row starts
/// from as many uncovered tuples as fit together, and the better of the two is taken.
Bits next_row(Space& space, const TupleTable& table, std::mt19937_64& random);

}  // namespace bddstream::covering
