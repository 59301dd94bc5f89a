#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/count.hpp"
#include "libproblem/graphs/edge_order.hpp"
#include "libsweep/storage/store.hpp"

// The size and the probability of a family, with no diagram. Both simplify the graph first. If they
// are stopped, they return true bounds and the reason, and do not throw Stopped.
namespace bddstream::graphs {

struct MeasureOptions {
  /// An order of all the edges, to keep in place of choose_order()'s.
  std::optional<std::vector<EdgeId>> order = {};
  /// Told of each search before it starts. A graph that is split has several, the hardest last.
  std::function<void(const Forecast&)> on_search = {};
};

Bounds<mpz_class> count_sets(sweep::Store& store, const Graph& graph,
                             const Constraints& constraints, const MeasureOptions& options = {});

/// The chance that the edges which are present are a set of the family, where edge i is present
/// with probability chances[i], independently of the others.
Bounds<WideFloat> probability_of(sweep::Store& store, const Graph& graph,
                                 const Constraints& constraints, std::span<const mpq_class> chances,
                                 const MeasureOptions& options = {});

}  // namespace bddstream::graphs
