#include "libproblem/solve/splitter.hpp"

#include "bddstream/deep_stack.hpp"
#include "libproblem/network/evaluation.hpp"

namespace bddstream::solve {

Splitter::Part Splitter::solve(const network::Network& cone, std::span<const Level> levels) {
  constexpr std::size_t kInstantTable = 18;
  check_stack();
  if (levels.size() > kInstantTable && levels.size() < too_many_levels_) {
    if (sbdd::Bdd bdd = try_in_memory(cone, levels.size()); !bdd.empty()) return {bdd, {}};
  }
  if (levels.size() <= network::TruthTable::kMostVariables)
    return {{}, network::TruthTable(cone, levels)};
  return {};
}

sbdd::Bdd Splitter::try_in_memory(const network::Network& cone, std::size_t levels) {
  network::Evaluation evaluation(cone, sbdd::Manager(cone.variables));
  const bool built = evaluation.run({.headroom = network::headroom_beside(bytes_)});
  const std::size_t peak = evaluation.manager().statistics().peak_nodes;
  if (!built) {
    too_many_levels_ = levels;
    too_many_nodes_ = peak;
  } else if (peak < too_many_nodes_ / 8) {
    ++too_many_levels_;
  }
  return evaluation.roots().front();
}

}  // namespace bddstream::solve
