#pragma once

#include <functional>
#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"

// Changes of the variable order of reduced BDDs, in any memory.
namespace bddstream::sweep {

/// A variable and the level that it goes to.
struct Move {
  Level from;
  Level to;
};

/// Moves variables down to levels that `f` does not use, all in one sweep. The moves are listed
/// from the top down, and each ends above the start of the next. Exchanging neighbours is such a
/// move.
Diagram sink_variables(const Diagram& f, std::span<const Move> moves);

/// One step of Rudell's sifting (ICCAD 1993): moves the variable on `level`, of `levels` in all, to
/// the place where the diagrams have the fewest nodes, and returns that level. Only levels for
/// which `is_allowed` holds are tried.
///
/// Exchanging neighbours would take a sweep for each place. Here one sweep lifts the variable to
/// the top, and half a sweep then finds the size for every place at once. Such jumps are from
/// Bollig, Löbbing and Wegener (Information Processing Letters, 1996).
Level sift_variable(std::span<Diagram> diagrams, Level level, Level levels,
                    const std::function<bool(Level)>& is_allowed);

}  // namespace bddstream::sweep
