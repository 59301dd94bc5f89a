#include "bddstream/sbdd/filter.hpp"

#include <algorithm>
#include <vector>

namespace bddstream::sbdd {

/// Builds from the bottom level up. With `above` variables still to place, row[k] is the constraint
/// on the others given that k of those above are true. Only undecided entries get a node.
Bdd between(const Manager& manager, std::size_t least, std::size_t most,
            std::span<const Var> vars) {
  std::vector<Var> sorted(vars.begin(), vars.end());
  std::sort(sorted.begin(), sorted.end(),
            [&](Var a, Var b) { return manager.level_of(a) < manager.level_of(b); });
  const std::size_t n = sorted.size();
  most = std::min(most, n);
  if (least > most) return manager.constant(false);

  std::vector<Bdd> row(most + 2, manager.constant(false));
  for (std::size_t ones = least; ones <= most; ++ones) row[ones] = manager.constant(true);
  for (std::size_t above = n; above-- > 0;) {
    const std::size_t below = n - above;
    const auto extend = [&](std::size_t from, std::size_t to) {
      for (std::size_t ones = from; ones < std::min(to, above + 1); ++ones) {
        row[ones] = manager.node(sorted[above], row[ones], row[ones + 1]);
      }
    };
    extend(least - std::min(least, below), least);                            // May fall short.
    extend(std::max(least, most + 1 - std::min(most + 1, below)), most + 1);  // May go over.
  }
  return row[0];
}

Bdd at_most(const Manager& manager, std::size_t most, std::span<const Var> vars) {
  return between(manager, 0, most, vars);
}

Bdd at_least(const Manager& manager, std::size_t least, std::span<const Var> vars) {
  return between(manager, least, vars.size(), vars);
}

Bdd exactly(const Manager& manager, std::size_t ones, std::span<const Var> vars) {
  return between(manager, ones, ones, vars);
}

}  // namespace bddstream::sbdd
