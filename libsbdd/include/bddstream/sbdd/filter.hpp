#pragma once

#include <cstddef>
#include <span>

#include "bddstream/sbdd/manager.hpp"

/// Kwon's filter functions: constraints on how many of n variables are true, built directly in
/// O(n·k) nodes. A variable that is listed twice counts twice.
namespace bddstream::sbdd {

Bdd between(const Manager& manager, std::size_t least, std::size_t most, std::span<const Var> vars);
Bdd at_most(const Manager& manager, std::size_t most, std::span<const Var> vars);
Bdd at_least(const Manager& manager, std::size_t least, std::span<const Var> vars);
Bdd exactly(const Manager& manager, std::size_t ones, std::span<const Var> vars);

}  // namespace bddstream::sbdd
