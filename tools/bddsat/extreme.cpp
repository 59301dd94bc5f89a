#include "tools/bddsat/extreme.hpp"

#include "bddstream/detail/exact.hpp"
#include "bddstream/ranked.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {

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
  if (objective.costs) value += total_cost(manager, objective.costs);
  value = restrict(value, fixed);
  known = restrict(known, fixed);
  if (known.is_false()) return stopped;
  // What a partial stream leaves open gets a value that is worse than any that it gives.
  const mpq_class unknown =
      objective.maximise ? mpq_class(value.least() - 1) : value.greatest() + 1;
  if (!known.is_true()) value = ite(known, value, Number(manager, unknown));
  if (call.has("best")) {
    const RankedSink print = printer.ranked();
    const auto print_known = [&](std::string_view assignment, const mpq_class& cost) {
      return cost != unknown && print(assignment, cost);
    };
    rank(value, objective.maximise, print_known, given);
    return stopped;
  }
  const mpq_class best = objective.maximise ? value.greatest() : value.least();
  if (call.has("show-cost")) printer.set_cost(detail::exact_text(best));
  Reader optima = open_stream(compare(value, Relation::equal, best) & manager.cube(fixed));
  list_solutions(optima, std::ref(printer));
  return stopped;
}

}  // namespace bddstream::tools
