#pragma once

#include <cstdint>
#include <span>

#include "libsweep/engine/product.hpp"

// The two sweeps from which the operations of boolean.hpp are made.
namespace bddstream::sweep {

struct Quantified {
  Diagram diagram;
  /// Quantifying has cut off some nodes, which stay in the file. It is reduced in all other ways.
  bool has_garbage = false;
};

/// A function of two or three operands: bit a + 2b + 4c of `table` is its value. Nodes at the
/// `quantified` levels, which ascend, give way to the OR of their children where that takes no
/// work.
Quantified sweep_table(std::uint8_t table, std::span<const Operand> operands,
                       std::span<const Level> quantified = {});

/// Quantifies the lowest of the levels that has a level to keep beneath it, all that have none, and
/// the others where that takes no work. Every edge of `f` but false must have a solution.
Quantified sweep_exists(const Diagram& f, std::span<const Level> quantified);

}  // namespace bddstream::sweep
