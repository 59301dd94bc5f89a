#include "bddstream/ranked.hpp"

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/given.hpp"
#include "libsweep/queries/ranking.hpp"
#include "number_cell.hpp"

namespace bddstream {

Number total_cost(const FunctionManager& manager, const std::optional<Weights>& costs) {
  std::vector<WeightedTerm> terms;
  for (Level level = 1; level <= manager.variables() && !costs; ++level) {
    terms.push_back({1, manager.variable(manager.var_at(level))});
  }
  for (const auto& [level, pair] : costs.value_or(Weights())) {
    if (level > manager.variables()) {
      throw Error('x' + std::to_string(level) + " has a cost, but there are only " +
                  std::to_string(manager.variables()) + " variables");
    }
    const Function variable = manager.variable(manager.var_at(level));
    terms.push_back({pair[0], ~variable});
    terms.push_back({pair[1], variable});
  }
  return weighted_sum(manager, terms);
}

void rank(const Number& f, bool maximise, const RankedSink& sink,
          const std::map<Level, bool>& given) {
  std::vector<sbdd::Literal> fixed;
  fixed.reserve(given.size());
  for (const auto& [level, value] : given) fixed.push_back({f.manager().var_at(level), value});
  const Number rest = restrict(maximise ? -f : f, fixed);
  const detail::NumberCell& cell = detail::NumberCell::of(rest);
  const sweep::NumberDiagram& diagram = cell.numerators;
  const auto least = [&](sweep::Wide target) {
    return target == 0 ? 0 : diagram.node_at(target, diagram.graph.level_of(target)).least;
  };
  const auto choices = [&, values = detail::Given(given)](sweep::Wide target, Level level) {
    const sweep::EdgeValued::Node node = diagram.node_at(target, level);
    std::array<sweep::Choice<sweep::Wide>, 2> both{};
    for (const int value : {0, 1}) {
      both[value].next = node.children[value];
      if (!values.allows(level, value != 0)) continue;
      both[value].penalty =
          sweep::Penalty(value * node.weight + least(both[value].next)) - least(target);
    }
    return both;
  };
  sweep::Ranking(sweep::Wide{diagram.graph.root}, f.manager().variables(), choices)
      .run([&](std::string_view assignment, sweep::Penalty penalty) {
        const auto numerator = static_cast<Int128>(diagram.least + penalty);
        return sink(assignment,
                    detail::to_mpq(maximise ? -numerator : numerator, cell.denominator));
      });
}

// A fine that outweighs any cost turns the constraint into part of the number. The sum is about as
// large as `allowed`, and its nodes know their best cost, by which the comparison prunes. This is
// the interval-memoised backtracking of Minato, Kawahara, Banbara, Horiyama, Takigawa and
// Yamaguchi.
Function where_cost(const Number& allowed, const Number& cost, Relation relation,
                    const mpq_class& bound) {
  const mpq_class range = std::max(cost.greatest(), bound) - std::min(cost.least(), bound);
  const mpz_class fine = mpz_class(range) + 2;
  const bool is_lower_bound = relation == Relation::at_least || relation == Relation::greater;
  if (relation == Relation::unequal) {
    return compare(allowed, Relation::equal, 1) - where_cost(allowed, cost, Relation::equal, bound);
  }
  return compare(cost + (allowed - 1) * mpq_class(is_lower_bound ? fine : mpz_class(-fine)),
                 relation, bound);
}

}  // namespace bddstream
