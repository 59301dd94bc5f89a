#pragma once

#include <functional>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "libformats/formula/formula.hpp"

// Builds the diagrams of a formula. Unlike a circuit's, its gates may be wide, or form chains of
// any length, so the compiler chooses the order in which their operands are combined. In all
// functions, `vars` gives the manager's variable for each of the formula's.
namespace bddstream::formula {

/// A constraint that says that at least one of these signals holds.
using Alternatives = std::vector<Signal>;

/// Builds each constraint in memory, and passes it to `take`. `abbreviate` sees every operand, and
/// may return a smaller function that stands for it.
void build_each(const Formula& formula, std::span<const Alternatives> constraints,
                std::span<const sbdd::Var> vars, const sbdd::Manager& manager,
                const std::function<void(const sbdd::Bdd&)>& take,
                const std::function<sbdd::Bdd(const sbdd::Bdd&)>& abbreviate = std::identity());

/// The conjunction of the formula's constraints, of which there must be some, at any size.
Function build_whole(const Formula& formula, std::span<const sbdd::Var> vars,
                     const FunctionManager& manager);

/// The function of each of some signals, at any size.
std::vector<Function> build_signals(const Formula& formula, std::span<const Signal> signals,
                                    std::span<const sbdd::Var> vars,
                                    const FunctionManager& manager);

}  // namespace bddstream::formula
