#include "libproblem/fault_tree/costed_sets.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <optional>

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

// Each set is the cheapest way on from some branch that an earlier set did not take.
std::vector<std::vector<std::uint32_t>> CostedSets::cheapest(Family f, std::uint64_t count) {
  struct Branch {
    Family rest;
    double spent;
    // Its items so far are the first of that earlier set, and perhaps one more.
    std::size_t source = 0;
    std::size_t shared = 0;
    std::optional<std::uint32_t> last = {};
  };
  std::vector<std::vector<std::uint32_t>> sets;
  std::multimap<double, Branch> passed;
  const auto pass_by = [&](const Branch& branch) {
    if (branch.rest == SetGraph::kNoSets) return;
    const double cost = branch.spent + extremes(branch.rest).least;
    passed.emplace(cost, branch);
    if (passed.size() > count - sets.size()) passed.erase(std::prev(passed.end()));
  };
  for (pass_by({f, 0}); !passed.empty() && sets.size() < count;) {
    Branch taken = passed.extract(passed.begin()).mapped();
    std::vector<std::uint32_t> items;
    if (taken.shared > 0)
      std::copy_n(sets[taken.source].begin(), taken.shared, std::back_inserter(items));
    while (true) {
      if (taken.last) items.push_back(*taken.last);
      if (taken.rest == SetGraph::kOnlyEmptySet) break;
      poll_();
      const auto [item, without, with] = graph_[taken.rest];
      Branch other{with, taken.spent + costs_[item], sets.size(), items.size(), item};
      taken = {without, taken.spent, sets.size(), items.size()};
      if (costs_[item] + extremes(with).least <= extremes(without).least) std::swap(taken, other);
      pass_by(other);
    }
    sets.push_back(std::move(items));
  }
  return sets;
}

}  // namespace bddstream::fault_tree
