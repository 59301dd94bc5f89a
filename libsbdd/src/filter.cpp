#include "bddstream/sbdd/filter.hpp"

#include <algorithm>
#include <vector>

#include "bddstream/detail/cardinality.hpp"

namespace bddstream::sbdd {

Bdd between(const Manager& manager, std::size_t least, std::size_t most,
            std::span<const Var> vars) {
  std::vector<Var> sorted(vars.begin(), vars.end());
  std::sort(sorted.begin(), sorted.end(),
            [&](Var a, Var b) { return manager.level_of(a) < manager.level_of(b); });
  return bddstream::detail::cardinality(sorted.size(), least, most, manager.constant(false),
                                        manager.constant(true),
                                        [&](std::size_t i, const Bdd& then, const Bdd& otherwise) {
                                          return manager.node(sorted[i], otherwise, then);
                                        });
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
