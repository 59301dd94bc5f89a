#include <algorithm>
#include <new>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/set_graph.hpp"
#include "bddstream/function.hpp"
#include "bddstream/reader.hpp"

namespace bddstream {
namespace {

using detail::SetGraph;

/// The function whose solutions are the sets of `root`, in which item i is level i + 1. It is built
/// from the bottom level up, and each family is carried along, as "and this variable is 0", for as
/// long as a node above still needs it. So the work follows the size of the result.
sbdd::Bdd function_of_sets(SetGraph& sets, SetGraph::Family root, const sbdd::Manager& manager) {
  const auto levels = static_cast<Level>(manager.variables());
  const SetGraph::Family end = std::max(root, SetGraph::kOnlyEmptySet) + 1;
  std::vector<Level> top_reader(end, kConstantLevel);
  std::vector<std::vector<SetGraph::Family>> by_level(levels + 1);
  top_reader[root] = 0;
  for (SetGraph::Family f = root; f > SetGraph::kOnlyEmptySet; --f) {
    if (top_reader[f] == kConstantLevel) continue;
    const auto [item, without, with] = sets[f];
    by_level[item + 1].push_back(f);
    for (const auto child : {without, with})
      top_reader[child] = std::min(top_reader[child], item + 1);
  }
  std::vector<sbdd::Bdd> functions(end, manager.constant(false));
  functions[SetGraph::kOnlyEmptySet] = manager.constant(true);
  std::vector<SetGraph::Family> carried{SetGraph::kOnlyEmptySet};
  for (Level level = levels; level > 0; --level) {
    const sbdd::Var var = manager.var_at(level);
    for (const auto f : by_level[level]) {
      functions[f] = manager.node(var, functions[sets[f].without], functions[sets[f].with]);
    }
    std::erase_if(carried, [&](SetGraph::Family f) { return top_reader[f] >= level; });
    for (const auto f : carried)
      functions[f] = manager.node(var, functions[f], functions[SetGraph::kNoSets]);
    carried.insert(carried.end(), by_level[level].begin(), by_level[level].end());
  }
  return functions[root];
}

Function minimal_in_memory(const Function& f) {
  const std::size_t memory = cache_allowance() / 2;
  Archive archive(memory / 4);
  SetGraph sets(memory);
  Reader reader = open_stream(f);
  const SetGraph::Family root =
      sets.minimal_solutions(archive, read_into(archive, reader), 0, 0, false);
  return f.manager().adopt(function_of_sets(sets, root, f.manager().in_memory()));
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
