#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::gates {

/// Builds the roots of a network whose variables are levels, at any size, and gives each to `take`
/// for as long as that returns true. `table_steps` says what each root's truth table would take,
/// and `start_steps` what each costs beside that.
///
/// The cost of a table is known in advance, and that of a BDD is not. So the roots that can have no
/// table go first, and the others get a fraction of what their tables would take. Returns the roots
/// that were not built within that fraction or within `steps`. The work done is subtracted from
/// `steps`.
std::vector<std::size_t> sweep_roots(const network::Network& network,
                                     std::span<const double> table_steps, double start_steps,
                                     const FunctionOptions& options, effort::Steps& steps,
                                     const std::function<bool(std::size_t, const Function&)>& take);

}  // namespace bddstream::gates
