#pragma once

#include <optional>

#include "bddstream/number.hpp"
#include "bddstream/solutions.hpp"

// Solutions by their cost. Optimiser::rank lists those of a Boolean stream.
namespace bddstream {

/// The sum of the costs, which are by level, or without them the number of ones.
Number total_cost(const FunctionManager& manager, const std::optional<Weights>& costs);

/// Gives the assignments of the manager's variables by level, with their values, from the least or
/// the greatest on. Only those with the `given` values are taken. `sink` must not use the manager.
void rank(const Number& f, bool maximise, const RankedSink& sink,
          const std::map<Level, bool>& given = {});

/// Where `allowed`, which has the values 0 and 1, is 1 and `cost` has this relation to `bound`. It
/// takes time for the result only, and never builds the comparison for all assignments.
Function where_cost(const Number& allowed, const Number& cost, Relation relation,
                    const mpq_class& bound);

}  // namespace bddstream
