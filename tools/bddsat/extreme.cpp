#include "tools/bddsat/extreme.hpp"

#include "bddstream/detail/exact.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {
namespace {

Number total_cost(const FunctionManager& manager, const Weights& costs) {
  std::vector<WeightedTerm> terms;
  for (const auto& [level, pair] : costs) {
    if (level > manager.variables()) {
      throw Error('x' + std::to_string(level) + " has a cost, but the stream has " +
                  std::to_string(manager.variables()) + " variables; give --vars");
    }
    terms.push_back({pair[0], ~manager.variable(level - 1)});
    terms.push_back({pair[1], manager.variable(level - 1)});
  }
  return weighted_sum(manager, terms);
}

}  // namespace

StopReason print_extreme(Invocation& call, Reader& reader, const Objective& objective,
                         std::optional<Level> vars, const std::map<Level, bool>& given,
                         SolutionPrinter& printer) {
  FunctionManager manager(0, function_options(call));
  auto [value, known, stopped] = read_partial_number(manager, reader);
  extend_to_vars(manager, vars, reader.name());
  std::vector<sbdd::Literal> fixed;
  for (const auto& [level, is_one] : given) {
    while (manager.variables() < level) manager.add_variable();
    fixed.push_back({level - 1, is_one});
  }
  if (objective.costs) value += total_cost(manager, *objective.costs);
  value = restrict(value, fixed);
  known = restrict(known, fixed);
  if (known.is_false()) return stopped;
  if (!known.is_true()) {
    value =
        ite(known, value, Number(manager, objective.maximise ? value.least() : value.greatest()));
  }
  const mpq_class best = objective.maximise ? value.greatest() : value.least();
  if (call.has("show-cost")) printer.set_cost(detail::exact_text(best));
  Reader optima = open_stream(compare(value, Relation::equal, best) & known & manager.cube(fixed));
  list_solutions(optima, std::ref(printer));
  return stopped;
}

}  // namespace bddstream::tools
