// Backtracking that remembers each result for the whole interval of budgets that give it (Minato
// and others, "Interval-memoized backtracking on ZDDs for fast enumeration of all lower cost
// solutions", 2022).

#include <algorithm>
#include <limits>
#include <map>

#include "zdd_table.hpp"

namespace bddstream::detail {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();

/// The algebra of the least and the greatest cost of a family's sets.
struct CostRanges {
  struct Value {
    double least;
    double most;
  };

  static Value of_false() { return {kInfinite, -kInfinite}; }
  static Value complement(Value /*no_sets*/) { return {0, 0}; }
  [[nodiscard]] Value join(Level item, Value low, Value high) const {
    return {std::min(low.least, high.least + costs[item - 1]),
            std::max(low.most, high.most + costs[item - 1])};
  }

  std::span<const double> costs;
};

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
    const auto costs = sbdd::fold(table_, /*sign_bit=*/0, f, CostRanges{costs_}, ranges_);
    if (costs.most <= budget) return {f, costs.most, kInfinite};
    if (costs.least > budget) return {ZddTable::kNoSets, -kInfinite, costs.least};
    const auto known = filtered_.upper_bound({f, budget});
    if (known != filtered_.end() && known->first.first == f && known->second.from <= budget) {
      return known->second;
    }
    table_.step();
    const ZddTable::Node node = table_.branch(f);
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
  ZddTable& table_;
  std::span<const double> costs_;
  ZddTable::NodeValues<CostRanges::Value> ranges_{2 * table_.share()};
  std::map<std::pair<Id, double>, Filtered> filtered_;  // By the family and `to`.
};

}  // namespace

ZddTable::Id ZddTable::within(Id f, std::span<const double> costs, double budget) {
  return CostFilter(*this, costs).filter(f, budget).sets;
}

}  // namespace bddstream::detail
