#include "annotated.hpp"
#include "bddstream/context.hpp"
#include "bddstream/count.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/detail/range_sums.hpp"
#include "chance.hpp"

namespace bddstream {
namespace {

/// Sends the probability of reaching each node down the graph. Times the chance of true below it,
/// that is the weight of the solutions which take an edge.
class MarginalFlow {
 public:
  MarginalFlow(Archive& archive, detail::ChanceTable& chances, Level vars, std::size_t memory)
      : archive_(archive), chances_(chances), arrivals_(memory), skipping_(vars), masses_(vars) {}

  /// What has flowed by the time that the grace is over is a lower bound.
  Marginals run(Edge root, detail::Grace& grace, StopReason& cut) && {
    try {
      follow(0, root, WideFloat(1.0));
      for (std::uint64_t index = root.index(); index > 0; --index) {
        if (index % tuning::kNodesBetweenPolls == 0) grace.poll();
        pass_on(index);
      }
    } catch (const Stopped& stopped) {
      cut = stopped.reason();
    }
    const WideFloat scale = chances_.scale(masses_.size());
    for (std::size_t position = 0; position < masses_.size(); ++position) {
      const WideFloat free = skipping_.at(position);
      const detail::Chance x = chances_.of_variable(position + 1);
      auto& mass = masses_[position];
      mass = {(mass[0] + free * x[0]) * scale, (mass[1] + free * x[1]) * scale};
    }
    return std::move(masses_);
  }

 private:
  struct Arrival {
    std::array<WideFloat, 2> by_sign;
    Level level;
  };

  void pass_on(std::uint64_t index) {
    const auto [by_sign, level] = arrivals_.get(index);
    for (const bool sign : {false, true}) {
      const WideFloat reach = by_sign[sign ? 1 : 0];
      if (reach.is_zero()) continue;
      const auto [low, high] = archive_.cofactors(Edge::stored(level, index) ^ sign);
      const detail::Chance x = chances_.of_variable(level);
      masses_[level - 1][0] += follow(level, low, reach * x[0]);
      masses_[level - 1][1] += follow(level, high, reach * x[1]);
    }
  }

  /// Returns the weight of the solutions that take this edge from a node at level `from`.
  WideFloat follow(Level from, Edge to, WideFloat reach) {
    const WideFloat mass = reach * chances_.load(to)[1];
    if (mass.is_zero()) return mass;
    skipping_.add(from, std::min<std::size_t>(to.level() - 1, masses_.size()), mass);
    if (!to.is_constant()) {
      Arrival arrival = arrivals_.get(to.index());
      arrival.by_sign[to.sign() ? 1 : 0] += reach;
      arrival.level = to.level();
      arrivals_.set(to.index(), arrival);
    }
    return mass;
  }

  Archive& archive_;
  detail::ChanceTable& chances_;
  SpillArray<Arrival> arrivals_;
  detail::RangeSums skipping_;  // By level - 1: the solutions that pass it without a decision.
  Marginals masses_;
};

}  // namespace

Bounds<Marginals> weigh_by_variable(Reader& reader, const Weights& weights,
                                    std::optional<Level> vars, const std::map<Level, bool>& given) {
  const std::size_t third = cache_allowance() / 3;
  detail::ChanceTable chances(weights, given, third);
  detail::Annotated graph(reader, chances, vars, third, detail::Given(given));

  const Phase phase("weighing each variable");
  detail::Grace grace;
  StopReason cut = StopReason::none;
  const auto flow_from = [&](Edge root) {
    return MarginalFlow(graph.archive, chances, graph.vars, third).run(root, grace, cut);
  };
  Bounds<Marginals> result{flow_from(graph.lower), {}, graph.vars, graph.stopped};
  result.upper = graph.upper == graph.lower ? result.lower : flow_from(graph.upper);
  if (cut == StopReason::none) return result;
  result.upper = flow_from(Edge::constant(true));
  result.stopped = cut;
  return result;
}

}  // namespace bddstream
