// Where a number is within a bound.

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/detail/shares.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/kinds/complemented.hpp"
#include "libsweep/kinds/number_rules.hpp"
#include "libsweep/storage/builder.hpp"

namespace bddstream::sweep {
namespace {

/// Interval-memoised backtracking (Minato, Banbara, Horiyama, Kawahara, Takigawa and Yamaguchi,
/// 2022). Each result comes with all the bounds for which it holds, so the work follows the size of
/// the BDD. A sweep has a request for each sum of weights, which for the comparison of two words is
/// exponentially more.
class IntervalSearch {
 public:
  static constexpr std::size_t kBytesForAnInterval = 128;

  IntervalSearch(const Diagram& graph, std::size_t most_intervals)
      : graph_(graph),
        nodes_(graph.size()),
        builder_(graph.store()),
        known_(graph.size()),
        most_(most_intervals) {
    graph.file->load(0, std::span(nodes_.data(), graph.size()));
  }

  /// Where the sum of the weights is `bound` or more. Nothing if that takes too many intervals.
  std::optional<Diagram> run(Int128 bound) {
    try {
      Edge root;
      run_on_deep_stack([&] { root = at_least(graph_.root, bound).function; });
      known_.clear();
      return builder_.finish(root);
    } catch (const TooMany&) {
      return {};
    }
  }

 private:
  struct TooMany {};

  /// The result for each bound from `first` to `last`.
  struct Interval {
    Int128 first;
    Int128 last;
    Edge function;
  };

  /// The result on the 1-edge of a node, in the node's own terms. A constant is told without
  /// leaving those terms, where no sum can overflow.
  Interval on_high_edge(const EdgeValued::Node& node, Int128 bound) {
    const EdgeValued::Node child = node_of(node.children[1]);
    const auto settled = settle(node.weight + child.least, node.weight + child.greatest, bound);
    if (settled) return *settled;
    const Interval high = at_least(node.children[1], bound - node.weight);
    return {high.first + node.weight, high.last + node.weight, high.function};
  }

  static std::optional<Interval> settle(Int128 least, Int128 greatest, Int128 bound) {
    if (bound <= least) return Interval{-kLargestInt128, least, Edge::constant(true)};
    if (bound > greatest) return Interval{greatest + 1, kLargestInt128, Edge::constant(false)};
    return {};
  }

  [[nodiscard]] EdgeValued::Node node_of(Wide target) const {
    return target == 0 ? EdgeValued::Node{} : nodes_[graph_.file->place_of(target)];
  }

  Interval at_least(Wide target, Int128 bound) {
    const EdgeValued::Node node = node_of(target);
    if (const auto settled = settle(node.least, node.greatest, bound)) return *settled;
    std::map<Int128, Interval>& known = known_[graph_.file->place_of(target)];
    const auto found = known.lower_bound(bound);
    if (found != known.end() && found->second.first <= bound) return found->second;
    if (++steps_ > most_) throw TooMany{};
    poll_();
    const Interval low = at_least(node.children[0], bound);
    const Interval high = on_high_edge(node, bound);
    const Interval both{std::max(low.first, high.first), std::min(low.last, high.last),
                        builder_.add(graph_.level_of(target), low.function, high.function)};
    assert(both.first <= bound && bound <= both.last);
    known.emplace_hint(found, both.last, both);
    return both;
  }

  const Diagram& graph_;
  PageArray<EdgeValued::Node> nodes_;
  Builder builder_;
  std::vector<std::map<Int128, Interval>> known_;  // For each node, by the last bound.
  std::size_t steps_ = 0;
  std::size_t most_;
  detail::Poll poll_;
};

}  // namespace

Diagram at_least(const NumberDiagram& f, Int128 bound) {
  Store& store = f.store();
  if (bound <= f.least || bound > f.greatest) return Diagram::constant(store, bound <= f.least);
  if (f.graph.size() > tuning::kBatch) store.trim();
  store.plan();
  const std::size_t room = std::min(share::kLargeStep.count(IntervalSearch::kBytesForAnInterval),
                                    tuning::kMostIntervals());
  if (f.graph.size() < room / 2) {
    const auto found = IntervalSearch(f.graph, room - f.graph.size()).run(bound - f.offset);
    if (found) return reduce(*found);
  }
  const KeyedProduct<EdgeValued, AtLeastRule> product({{{f.graph.root}, 0, f.offset}, bound},
                                                      Operands<EdgeValued, 1>({&f.graph}));
  return try_sweep(store, Complemented<Wide>(), product)->diagram;
}

}  // namespace bddstream::sweep
