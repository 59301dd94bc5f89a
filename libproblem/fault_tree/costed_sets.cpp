#include "libproblem/fault_tree/costed_sets.hpp"

#include <algorithm>
#include <iterator>
#include <limits>

namespace bddstream::fault_tree {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();

}  // namespace

using detail::SetGraph;

CostedSets::Extremes CostedSets::extremes(Family f) {
  if (f == SetGraph::kNoSets) return {kInfinite, -kInfinite};
  if (f == SetGraph::kOnlyEmptySet) return {0, 0};
  if (const Extremes known = extremes_.get(f); known.is_known) return known;
  poll_();
  const SetGraph::Node node = graph_[f];
  const Extremes without = extremes(node.without);
  const Extremes with = extremes(node.with);
  const Extremes both{std::min(without.least, with.least + costs_[node.item]),
                      std::max(without.most, with.most + costs_[node.item])};
  extremes_.set(f, both);
  return both;
}

// Backtracking that remembers each result for the whole interval of budgets that give it.
CostedSets::Filtered CostedSets::filter(Family f, double budget) {
  const Extremes costs = extremes(f);
  if (costs.most <= budget) return {f, costs.most, kInfinite};
  if (costs.least > budget) return {SetGraph::kNoSets, -kInfinite, costs.least};
  const auto known = filtered_.upper_bound({f, budget});
  if (known != filtered_.end() && known->first.first == f && known->second.from <= budget)
    return known->second;
  poll_();
  const SetGraph::Node node = graph_[f];
  const double cost = costs_[node.item];
  const Filtered without = filter(node.without, budget);
  const Filtered with = filter(node.with, budget - cost);
  const Filtered both{graph_.make({node.item, without.sets, with.sets}),
                      std::max(without.from, with.from + cost),
                      std::min(without.to, with.to + cost)};
  filtered_.insert({{f, both.to}, both});
  return both;
}

// Each set is the cheapest way on from some branch that an earlier set passed by.
std::vector<std::vector<std::uint32_t>> CostedSets::cheapest(Family f, std::uint64_t count) {
  struct Branch {
    Family rest;
    double spent;
    std::vector<std::uint32_t> items;
  };
  std::vector<std::vector<std::uint32_t>> sets;
  std::multimap<double, Branch> passed;
  const auto pass_by = [&](Branch branch) {
    if (branch.rest == SetGraph::kNoSets) return;
    const double cost = branch.spent + extremes(branch.rest).least;
    passed.emplace(cost, std::move(branch));
    if (passed.size() > count - sets.size()) passed.erase(std::prev(passed.end()));
  };
  for (pass_by({f, 0, {}}); !passed.empty() && sets.size() < count;) {
    Branch taken = std::move(passed.extract(passed.begin()).mapped());
    while (taken.rest != SetGraph::kOnlyEmptySet) {
      poll_();
      const auto [item, without, with] = graph_[taken.rest];
      Branch other{with, taken.spent + costs_[item], taken.items};
      other.items.push_back(item);
      taken.rest = without;
      if (costs_[item] + extremes(with).least <= extremes(without).least) std::swap(taken, other);
      pass_by(std::move(other));
    }
    sets.push_back(std::move(taken.items));
  }
  return sets;
}

}  // namespace bddstream::fault_tree
