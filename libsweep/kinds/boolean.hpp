#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"

// All operands are of one Store, and all results are reduced. Lists of levels ascend.
namespace bddstream::sweep {

// Truth tables of the operands, from which those of operations are made.
inline constexpr std::uint8_t kFirst = 0xAA;
inline constexpr std::uint8_t kSecond = 0xCC;
inline constexpr std::uint8_t kThird = 0xF0;
inline constexpr std::uint8_t kIte = (kFirst & kSecond) | (~kFirst & kThird);

Diagram apply(std::uint8_t table, const Diagram& a, const Diagram& b);
Diagram apply(std::uint8_t table, const Diagram& a, const Diagram& b, const Diagram& c);

Diagram restrict(const Diagram& f, std::map<Level, bool> fixed);

inline Diagram reduce(const Diagram& f) {
  return restrict(f, {});
}

// The operands of the rest must be reduced.

/// Is asked between two sweeps, with the nodes so far and the number of levels still to be
/// quantified. If it says no, those levels stay in the result.
using GoesOn = std::function<bool(std::uint64_t nodes, std::size_t levels_left)>;
/// At most one sweep for each level, from the bottom up.
Diagram exists(const Diagram& f, std::span<const Level> levels, const GoesOn& goes_on = {});
Diagram and_exists(const Diagram& f, const Diagram& g, std::span<const Level> levels);

/// Replaces variables by functions, all at once, in one sweep for each.
Diagram compose(const Diagram& f, const std::map<Level, Diagram>& functions);

/// Takes the variable of level index i to level targets[i - 1]. Variables that keep their order
/// among themselves cost nothing, and each of the others costs a sweep at most. Those that move
/// down past different variables share one. Variables with the same target become one.
Diagram move_levels(const Diagram& f, std::span<const Level> targets);
/// The same for a diagram of any kind. `move` puts one level's variable in the place of another's.
using MoveVariable = std::function<Diagram(const Diagram& f, Level from, Level to)>;
Diagram move_levels(const Diagram& f, std::span<const Level> targets, const MoveVariable& move);
std::size_t moves_for(std::span<const Level> targets);

/// False without a sweep unless the two have the same shape.
bool equal(const Diagram& f, const Diagram& g);

}  // namespace bddstream::sweep
