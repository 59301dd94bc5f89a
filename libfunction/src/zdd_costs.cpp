// Backtracking that remembers each result for the whole interval of budgets that give it (Minato
// and others, "Interval-memoized backtracking on ZDDs for fast enumeration of all lower cost
// solutions", 2022).

#include <algorithm>
#include <limits>
#include <map>

#include "zdd_table.hpp"

namespace bddstream::detail {
namespace {

class CostFilter {
 public:
  using Id = ZddTable::Id;

  /// What every budget from `from` up to, but not at, `to` leaves of a family.
  struct Filtered {
    Id sets;
    double from;
    double to;
  };

  CostFilter(ZddTable& table, std::span<const double> costs) : table_(table), costs_(costs) {}

  Filtered filter(Id f, double budget) {
    const Extremes costs = extremes(f);
    if (costs.most <= budget) return {f, costs.most, kInfinite};
    if (costs.least > budget) return {ZddTable::kNoSets, -kInfinite, costs.least};
    const auto known = filtered_.upper_bound({f, budget});
    if (known != filtered_.end() && known->first.first == f && known->second.from <= budget) {
      return known->second;
    }
    table_.step();
    const ZddTable::Node node = table_[f];
    const double cost = costs_[node.item - 1];
    const Filtered without = filter(node.without, budget);
    const Filtered with = filter(node.with, budget - cost);
    const Filtered both{table_.make({node.item, without.sets, with.sets}),
                        std::max(without.from, with.from + cost),
                        std::min(without.to, with.to + cost)};
    filtered_.insert({{f, both.to}, both});
    return both;
  }

 private:
  static constexpr double kInfinite = std::numeric_limits<double>::infinity();

  struct Extremes {
    double least;
    double most;
    bool is_known = true;
  };

  Extremes extremes(Id f) {
    if (f == ZddTable::kNoSets) return {kInfinite, -kInfinite};
    if (f == ZddTable::kOnlyEmptySet) return {0, 0};
    if (const Extremes known = extremes_.get(f >> 1); known.is_known) return known;
    poll_();
    const ZddTable::Node node = table_[f];
    const Extremes without = extremes(node.without);
    const Extremes with = extremes(node.with);
    const Extremes both{std::min(without.least, with.least + costs_[node.item - 1]),
                        std::max(without.most, with.most + costs_[node.item - 1])};
    extremes_.set(f >> 1, both);
    return both;
  }

  ZddTable& table_;
  Poll poll_;
  std::span<const double> costs_;
  SpillArray<Extremes> extremes_{2 * table_.share()};
  std::map<std::pair<Id, double>, Filtered> filtered_;  // By the family and `to`.
};

}  // namespace

ZddTable::Id ZddTable::within(Id f, std::span<const double> costs, double budget) {
  return CostFilter(*this, costs).filter(f, budget).sets;
}

}  // namespace bddstream::detail
