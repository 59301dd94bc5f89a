#include "libsweep/kinds/numbers.hpp"

#include <algorithm>
#include <iterator>

#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/kinds/complemented.hpp"
#include "libsweep/kinds/number_rules.hpp"

namespace bddstream::sweep {
namespace {

/// Edge-valued, and on the `merged` levels two children that differ only by a constant become one.
/// A sum is taken as the mean of values that have been doubled beforehand.
struct MergingKind : EdgeValued {
  Aggregate how = Aggregate::sum;
  std::span<const Level> merged = {};

  void simplify(Level level, std::span<std::array<Edge, 2>> pairs) const {
    if (!std::ranges::binary_search(merged, level)) return;
    for (auto& [low, high] : pairs) {
      if (low.target != high.target) continue;
      const auto [least, greatest] = std::minmax({low.offset, high.offset});
      low.offset = high.offset = how == Aggregate::sum       ? least + (greatest - least) / 2
                                 : how == Aggregate::minimum ? least
                                                             : greatest;
    }
  }
};

template <class Expansion>
NumberDiagram sweep_numbers(Store& store, Expansion expansion, const MergingKind& kind = {}) {
  const auto [graph, root] = *try_sweep(store, kind, std::move(expansion));
  return NumberDiagram{graph, 0, root.least, root.greatest} + root.offset;
}

template <class Rule, std::size_t N>
NumberDiagram sweep_rule(Rule rule, Operands<EdgeValued, N> operands,
                         const MergingKind& kind = {}) {
  Store& store = operands.store();
  return sweep_numbers(store, KeyedProduct<EdgeValued, Rule>(std::move(rule), std::move(operands)),
                       kind);
}

NumberDiagram add_and_merge(const Addend& a, const Addend& b, const MergingKind& kind) {
  const Operands<EdgeValued, 2> operands({&a.number.graph, &b.number.graph});
  const SumRule<2> rule{{AddendView(a, operands.levels()), AddendView(b, operands.levels())}};
  return sweep_rule(rule, operands, kind);
}

NumberDiagram reduce_and_merge(const Addend& a, const MergingKind& kind) {
  const NumberDiagram zero = NumberDiagram::constant(a.number.store(), 0);
  return add_and_merge(a, {zero}, kind);
}

/// Multiplies the negative values by `slope`.
NumberDiagram rectify(const NumberDiagram& f, int slope) {
  if (f.least >= 0) return f;
  return sweep_rule(RectifierRule{{{f.graph.root}, 0, f.offset}, slope},
                    Operands<EdgeValued, 1>({&f.graph}));
}

/// max(a, b) is b + max(a - b, 0), and min(a, b) is b - max(b - a, 0). The bounds of the difference
/// settle far more requests than those of a and b would.
NumberDiagram extreme(const Addend& a, const Addend& b, const MergingKind& kind) {
  const Int128 sign = kind.how == Aggregate::maximum ? 1 : -1;
  const NumberDiagram excess =
      rectify(add({a.number, sign * a.factor, a.fixed}, {b.number, -sign * b.factor, b.fixed}), 0);
  return add_and_merge(b, {excess, sign}, kind);
}

/// Those of `levels` that `f` depends on, from the bottom up.
std::vector<Level> used_among(const NumberDiagram& f, std::span<const Level> levels) {
  std::vector<Level> used;
  std::ranges::copy_if(f.graph.support(), std::back_inserter(used),
                       [&](Level level) { return std::ranges::binary_search(levels, level); });
  return used;
}

NumberDiagram extreme_over(Aggregate how, NumberDiagram f, std::span<const Level> levels) {
  const MergingKind kind{{}, how, levels};
  f = reduce_and_merge({f}, kind);
  for (auto used = used_among(f, levels); !used.empty(); used = used_among(f, levels)) {
    f = extreme({f, 1, {{used.front(), false}}}, {f, 1, {{used.front(), true}}}, kind);
  }
  return f;
}

/// How often the values of `f` can be doubled without any risk of an overflow.
std::size_t spare_bits(const NumberDiagram& f) {
  constexpr Int128 kSafe = kLargestInt128 / 4;
  std::size_t bits = 0;
  for (Int128 size = std::max({-f.least, f.greatest, Int128{1}}); size <= kSafe; size *= 2) ++bits;
  return bits;
}

/// Variables that lie below all those that stay go many to a sweep, and the others one at a time.
NumberDiagram sum_over(NumberDiagram f, std::span<const Level> levels) {
  std::size_t doublings = levels.size();
  for (auto used = used_among(f, levels); !used.empty(); used = used_among(f, levels)) {
    const std::size_t at_bottom = std::ranges::mismatch(used, f.graph.support()).in1 - used.begin();
    const std::size_t count = std::min(at_bottom, spare_bits(f));
    const std::vector<Level> block(used.rend() - static_cast<std::ptrdiff_t>(count), used.rend());
    f = count > 0 ? reduce_and_merge({f, Int128{1} << count}, {{}, Aggregate::sum, block})
                  : add({f, 1, {{used.front(), false}}}, {f, 1, {{used.front(), true}}});
    doublings -= std::max<std::size_t>(count, 1);
  }
  if (doublings == 0 || (f.is_constant() && f.offset == 0)) return f;
  if (doublings >= 127) refuse_overflow();
  return reduce({f, Int128{1} << doublings});
}

}  // namespace

NumberDiagram NumberDiagram::constant(Store& store, Int128 value) {
  return {Diagram::constant(store, false), value, value, value};
}

NumberDiagram NumberDiagram::linear(Store& store, const std::map<Level, Int128>& weights) {
  Diagram graph{std::make_shared<LevelFile>(store, sizeof(EdgeValued::Node))};
  EdgeValued::Node node{};
  for (auto entry = weights.end(); entry != weights.begin();) {
    const auto [level, weight] = *--entry;
    if (weight == 0) continue;
    node = {{graph.root, graph.root},
            weight,
            checked_add(node.least, std::min<Int128>(weight, 0)),
            checked_add(node.greatest, std::max<Int128>(weight, 0))};
    graph.root = 2 * graph.file->first_id(graph.file->levels());
    graph.file->tape().append_bytes(&node, sizeof node);
    graph.file->end_level(1);
    graph.levels.push_back(level);
  }
  graph.file->tape().park();
  return {graph, 0, node.least, node.greatest};
}

EdgeValued::Node NumberDiagram::node_at(Wide target, Level level) const {
  EdgeValued::Node node{{target, target}, 0, 0, 0};
  if (graph.level_of(target) == level) {
    graph.file->load(graph.file->place_of(target), std::span(&node, 1));
  }
  return node;
}

NumberDiagram NumberDiagram::operator+(Int128 constant) const {
  return {graph, checked_add(offset, constant), checked_add(least, constant),
          checked_add(greatest, constant)};
}

NumberDiagram add(const Addend& a, const Addend& b) {
  return add_and_merge(a, b, {});
}

NumberDiagram reduce(const Addend& a) {
  return reduce_and_merge(a, {});
}

NumberDiagram multiply(const NumberDiagram& a, const NumberDiagram& b) {
  return sweep_rule(ProductRule{{{a.graph.root, b.graph.root}, {a.offset, b.offset}}},
                    Operands<EdgeValued, 2>({&a.graph, &b.graph}));
}

NumberDiagram maximum(const Addend& a, const Addend& b) {
  return extreme(a, b, {{}, Aggregate::maximum});
}

NumberDiagram minimum(const Addend& a, const Addend& b) {
  return extreme(a, b, {{}, Aggregate::minimum});
}

NumberDiagram absolute(const NumberDiagram& f) {
  return rectify(f, -1);
}

NumberDiagram choose(const NumberDiagram& condition, const Addend& then, const Addend& otherwise) {
  const Operands<EdgeValued, 3> operands(
      {&condition.graph, &then.number.graph, &otherwise.number.graph});
  const std::span<const Level> levels = operands.levels();
  const ChoiceRule rule{
      {AddendView({condition}, levels), AddendView(then, levels), AddendView(otherwise, levels)}};
  return sweep_rule(rule, operands);
}

NumberDiagram indicator(const Diagram& f) {
  using Source = Complemented<Wide>;
  return sweep_numbers(f.store(),
                       KeyedProduct<Source, IndicatorRule>({f.root}, Operands<Source, 1>({&f})));
}

NumberDiagram aggregate(Aggregate how, NumberDiagram f, std::span<const Level> levels) {
  if (how == Aggregate::sum) return sum_over(std::move(f), levels);
  return extreme_over(how, std::move(f), levels);
}

NumberDiagram move_levels(const NumberDiagram& f, std::span<const Level> targets) {
  NumberDiagram result = f;
  result.graph = move_levels(f.graph, targets, [&](const Diagram& graph, Level from, Level to) {
    result.graph = graph;
    result = choose(NumberDiagram::linear(f.store(), {{to, 1}}), {result, 1, {{from, true}}},
                    {result, 1, {{from, false}}});
    return result.graph;
  });
  return result;
}

Int128 divide_out(NumberDiagram& f, Int128 multiple) {
  Int128 divisor = greatest_common_divisor(multiple, f.offset);
  Scanner<EdgeValued::Node> nodes(f.graph.file->tape(), 0, f.graph.size());
  while (divisor > 1 && !nodes.done())
    divisor = greatest_common_divisor(nodes.next().weight, divisor);
  if (divisor == 1) return 1;
  const auto divide = [&](Level, const EdgeValued::Node& node) -> EdgeValued::Node {
    return {node.children, node.weight / divisor, node.least / divisor, node.greatest / divisor};
  };
  f = {f.graph.with_nodes<EdgeValued::Node>(divide), f.offset / divisor, f.least / divisor,
       f.greatest / divisor};
  return divisor;
}

}  // namespace bddstream::sweep
