#pragma once

#include <cstdint>
#include <map>
#include <span>

#include "diagram.hpp"

// The two kinds of sweep from which operations.hpp is made. trace.hpp tells how a sweep works.
namespace bddstream::sweep {

/// A function with some of its variables fixed.
struct Operand {
  const Diagram& diagram;
  std::map<Level, bool> fixed = {};
};

struct Swept {
  Diagram diagram;
  /// Quantifying has cut off some nodes, which stay in the rows. It is reduced in all other ways.
  bool has_garbage = false;
};

/// A function of two or three operands: bit a + 2b + 4c of `table` is its value. Nodes at the
/// `quantified` levels, which ascend, give way to the OR of their children where that takes no
/// work.
Swept sweep_table(std::uint8_t table, std::span<const Operand> operands,
                  std::span<const Level> quantified = {});

/// Quantifies the lowest of the levels that has a level to keep beneath it, all that have none, and
/// the others where that takes no work. Every edge of `f` but false must have a solution.
Swept sweep_exists(const Diagram& f, std::span<const Level> quantified);

}  // namespace bddstream::sweep
