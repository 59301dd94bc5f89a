#pragma once

#include <span>

#include "bddstream/detail/node_store.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream::convert {

/// Copies a function with no unknown leaf into the in-memory package, level l becoming variable
/// vars[l - 1].
sbdd::Bdd to_bdd(detail::NodeStore& store, Edge f, const sbdd::Manager& manager,
                 std::span<const sbdd::Var> vars);

}  // namespace bddstream::convert
