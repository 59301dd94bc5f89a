#include "libproblem/reach/state_stream.hpp"

#include <algorithm>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::reach {

// The manager's order stays as it is. The set is renamed instead: the latch that is wanted at a
// level takes the variable that is at that level now.
StateStream::StateStream(const StateSpace& space, std::span<const std::string> names,
                         const Function& states, std::span<const std::size_t> latch_order)
    : levels_(space.manager().variables()) {
  const auto latches = space.machine().latches();
  const std::vector<std::size_t> now = space.latch_order();
  auto renaming = detail::consecutive<sbdd::Var>(levels_.size());
  header.vars = latches.size();
  for (Level level = 1; level <= latches.size(); ++level) {
    const Node latch = latches[latch_order[level - 1]].state;
    const sbdd::Var var = space.present(latches[now[level - 1]].state);
    renaming[space.present(latch)] = var;
    levels_[var] = level;
    if (latch <= names.size()) header.names[level] = names[latch - 1];
    header.numbers[level] = latch_order[level - 1] + 1;
  }
  states_ = std::ranges::equal(now, latch_order) ? states : rename(states, renaming);
}

Function read_states(StateSpace& space, Reader& reader) {
  const auto latches = space.machine().latches();
  std::vector<std::size_t> order;
  for (const auto& [level, number] : reader.header().numbers) order.push_back(number - 1);
  if (!std::ranges::is_permutation(order, space.latch_order())) {
    throw Error(reader.name() + ": its variables are not the latches of this circuit");
  }
  if (!space.has_fixed_order()) space.set_latch_order(order);
  std::vector<sbdd::Var> vars;
  vars.reserve(order.size());
  for (const std::size_t latch : order) vars.push_back(space.present(latches[latch].state));
  FunctionManager manager = space.manager();
  return read(manager, reader, vars);
}

}  // namespace bddstream::reach
