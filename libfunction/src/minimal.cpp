#include <new>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/family_methods.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/function.hpp"
#include "bddstream/reader.hpp"
#include "family_core.hpp"

namespace bddstream {
namespace {

/// The items of the family in between are levels, whatever variables those are.
Function minimal_in_memory(const Function& f) {
  const FunctionManager manager = f.manager();
  const auto items = detail::consecutive<sbdd::Var>(manager.variables());
  Archive archive(cache_allowance() / 8);
  Reader reader = open_stream(f);
  const Family sets =
      detail::minimal_solutions(manager, archive, read_into(archive, reader), 0, items, false);
  return detail::FunctionCore::of(f).adopt(
      sweep::sets_to_bdd(detail::FamilyCore::diagram(sets), items.size()));
}

/// A solution is minimal unless it still holds some solution when one of its ones is taken away.
Function minimal_by_operations(const Function& f) {
  const FunctionManager manager = f.manager();
  const std::vector<sbdd::Var> vars = support(f);
  Function holds_solution = f;
  for (const sbdd::Var var : vars) holds_solution |= restrict(holds_solution, var, false);
  Function result = f;
  std::vector<bool> in_support(manager.variables());
  for (const sbdd::Var var : vars) {
    result = apply(0x2A, result, manager.variable(var),
                   restrict(holds_solution, var, false));  // a & ~(b & c)
    in_support[var] = true;
  }
  std::vector<sbdd::Literal> zeros;
  for (sbdd::Var var = 0; var < in_support.size(); ++var) {
    if (!in_support[var]) zeros.push_back({var, false});
  }
  return result & manager.cube(zeros);
}

}  // namespace

Function minimal(const Function& f) {
  const Phase phase("finding the minimal solutions");
  Function result;
  try {
    if (f.is_in_memory()) run_on_deep_stack([&] { result = minimal_in_memory(f); });
  } catch (const std::bad_alloc&) {
    // The other way needs no room in memory.
  }
  return result.empty() ? minimal_by_operations(f) : result;
}

}  // namespace bddstream
