#include "libproblem/graphs/diagram.hpp"

#include "libproblem/graphs/expansion.hpp"
#include "libproblem/graphs/family_space.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/complemented.hpp"
#include "libsweep/kinds/zero_suppressed.hpp"

namespace bddstream::graphs {
namespace {

template <template <class> class Kind>
sweep::Diagram build_kind(sweep::Store& store, const StateSpace& space) {
  return sweep::sweep_at_any_width(false, [&]<class Target>(Target) {
    return with_state_width(space, [&](auto width) {
      return sweep::try_sweep(store, Kind<Target>(),
                              DiagramExpansion(store, space, width, Kind<Target>::kSkipped));
    });
  });
}

}  // namespace

sweep::Diagram build_diagram(sweep::Store& store, const Graph& graph,
                             const Constraints& constraints, std::span<const EdgeId> order,
                             sweep::Skipped skipped) {
  const Constraints wanted = checked(graph, constraints);
  assert(order.size() == graph.edges.size());
  const Space space = family_space(with_edges(graph, order), in_order(wanted, order));
  return skipped == sweep::Skipped::is_free ? build_kind<sweep::Complemented>(store, *space)
                                            : build_kind<sweep::ZeroSuppressed>(store, *space);
}

}  // namespace bddstream::graphs
