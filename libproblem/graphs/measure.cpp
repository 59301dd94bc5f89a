#include "libproblem/graphs/measure.hpp"

#include "bddstream/context.hpp"
#include "bddstream/error.hpp"
#include "libproblem/graphs/family_space.hpp"
#include "libproblem/graphs/simplify.hpp"
#include "libproblem/graphs/weighted_sum.hpp"

namespace bddstream::graphs {
namespace {

template <class Number>
WeightedFamily<Number> reordered(const WeightedFamily<Number>& family,
                                 std::span<const EdgeId> order) {
  return {with_edges(family.graph, order), in_order(family.constraints, order),
          picked(family.weights, order)};
}

/// Multiplies the bounds of the factors. The easy searches come first, so that a stop finds as many
/// of them done as it can.
template <class Number>
Bounds<Number> multiply_out(sweep::Store& store, const Factors<Number>& factors,
                            const MeasureOptions& options) {
  std::vector<std::pair<Forecast, const WeightedFamily<Number>*>> searches;
  for (const WeightedFamily<Number>& family : factors.families) {
    searches.emplace_back(forecast(family.graph, family.constraints), &family);
  }
  std::ranges::stable_sort(searches, {}, [](const auto& entry) { return entry.first.log2_states; });
  std::vector<Bounds<Number>> parts;
  for (const Number& known : factors.known) parts.push_back({known, known});
  bool is_zero =
      std::ranges::any_of(factors.known, [](const Number& x) { return !(Number() < x); });
  StopReason stopped = StopReason::none;
  for (const auto& [outlook, family] : searches) {
    if (is_zero || stopped != StopReason::none) {
      parts.push_back({Number(), weight_of_all<Number>(family->weights)});
      continue;
    }
    if (options.on_search) options.on_search(outlook);
    const Space space = family_space(family->graph, family->constraints);
    parts.push_back(weighted_sum<Number>(store, *space, family->weights));
    stopped = parts.back().stopped;
    is_zero = !(Number() < parts.back().upper);
  }
  const std::span<const Bounds<Number>> all = parts;
  return {product_of<Number>(all, [](const auto& part) { return part.lower; }),
          product_of<Number>(all, [](const auto& part) { return part.upper; }), 0, stopped};
}

template <class Number>
Bounds<Number> measure(sweep::Store& store, const WeightedFamily<Number>& family,
                       const MeasureOptions& options) {
  Bounds<Number> result;
  try {
    Factors<Number> factors = simplify(options.order ? reordered(family, *options.order) : family);
    for (WeightedFamily<Number>& part : factors.families) {
      if (!options.order) part = reordered(part, choose_order(part.graph, part.constraints));
    }
    result = multiply_out(store, factors, options);
  } catch (const Stopped& stop) {
    result = {Number(), weight_of_all<Number>(family.weights), 0, stop.reason()};
  }
  result.vars = family.weights.size();
  return result;
}

}  // namespace

Bounds<mpz_class> count_sets(sweep::Store& store, const Graph& graph,
                             const Constraints& constraints, const MeasureOptions& options) {
  const std::vector<EdgeWeight<mpz_class>> weights(graph.edges.size(), {1, 1});
  return measure<mpz_class>(store, {graph, checked(graph, constraints), weights}, options);
}

Bounds<WideFloat> probability_of(sweep::Store& store, const Graph& graph,
                                 const Constraints& constraints, std::span<const mpq_class> chances,
                                 const MeasureOptions& options) {
  const auto is_probability = [](const mpq_class& chance) { return chance >= 0 && chance <= 1; };
  if (chances.size() != graph.edges.size() || !std::ranges::all_of(chances, is_probability)) {
    throw Error("each edge needs a probability from 0 to 1");
  }
  WeightedFamily<WideFloat> family{graph, checked(graph, constraints), {}};
  for (const mpq_class& chance : chances) {
    family.weights.push_back({WideFloat(mpq_class(1 - chance)), WideFloat(chance)});
  }
  return measure(store, family, options);
}

}  // namespace bddstream::graphs
