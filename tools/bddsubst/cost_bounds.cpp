#include "tools/bddsubst/cost_bounds.hpp"

#include "bddstream/detail/decimal.hpp"
#include "bddstream/ranked.hpp"
#include "tools/common/costs.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {
namespace {

std::vector<std::pair<Relation, mpq_class>> bounds_of(const Invocation& call) {
  std::vector<std::pair<Relation, mpq_class>> bounds;
  for (const auto& [option, relation] :
       {std::pair("at-most", Relation::at_most), {"at-least", Relation::at_least}}) {
    for (const std::string& text : call.texts(option)) {
      try {
        bounds.emplace_back(relation, detail::parse_number(text));
      } catch (const Error& error) {
        throw UsageError(std::string("--") + option + ": " + error.what());
      }
    }
  }
  return bounds;
}

}  // namespace

WithinBounds::WithinBounds(Invocation& call, Reader operand, std::optional<Input>& costs_file)
    : header(operand.header()) {
  const auto bounds = bounds_of(call);
  const std::optional<Weights> costs = read_objective(call, costs_file, header).costs;
  FunctionManager manager(0, function_options(call));
  const auto [value, known, stopped] = read_partial_number(manager, operand);
  if (!header.vars && !costs && !header.denominator && stopped != StopReason::none) {
    throw Stopped(stopped);  // The unread part may bring more variables, whose ones would count.
  }
  while (costs && !costs->empty() && manager.variables() < costs->rbegin()->first)
    manager.add_variable();
  Number allowed = header.denominator ? Number(manager, 1) : value;
  Number cost = total_cost(manager, header.denominator ? costs.value_or(Weights()) : costs);
  if (header.denominator) cost += value;
  Function within;
  for (const auto& [relation, bound] : bounds) {
    if (!within.empty()) allowed = Number(within);
    within = where_cost(allowed, cost, relation, bound);
  }
  function = {.lower = within & known, .upper = within | ~known, .stopped = stopped};
  header.vars = manager.variables();
  header.levels.reset();
  header.comments.clear();
  header.denominator.reset();
}

}  // namespace bddstream::tools
