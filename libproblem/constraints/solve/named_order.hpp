#pragma once

#include <optional>
#include <string_view>

#include "libcompile/order/hypergraph.hpp"
#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {

enum class Ordering { input, force, min_cut, automatic, reverse, depth_first, weight };

std::optional<Ordering> ordering_named(std::string_view name);
std::string_view name_of(Ordering ordering);

/// Any but the automatic one. For those of circuits, each constraint is a gate on its variables.
order::Order named_order(const Problem& problem, Ordering ordering);

}  // namespace bddstream::solve
