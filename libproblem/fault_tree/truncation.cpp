#include "libproblem/fault_tree/truncation.hpp"

#include <map>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/fault_tree/tuning.hpp"

namespace bddstream::fault_tree {

Truncation::Truncation(network::Network network, std::vector<Range> inputs, double threshold)
    : network_(std::move(network)),
      inputs_(std::move(inputs)),
      threshold_(threshold),
      manager_(network_.variables),
      values_(network_) {
  const sbdd::Manager& memory = manager_.in_memory();
  values_[0] = {memory.constant(false), memory.constant(false)};
  for (sbdd::Var var = 0; var < network_.variables; ++var)
    values_[var + 1] = {memory.variable(var), memory.variable(var)};
}

effort::Steps Truncation::steps() const {
  return manager_.in_memory().steps() + tuning::kStepsPerPrunedNode * visited_;
}

std::optional<Range> Truncation::run(effort::Steps most) {
  while (values_.next() < network_.size()) {
    if (steps() >= most) return std::nullopt;
    add_gate(network_.gate(values_.next()));
  }
  const auto range = [&](const sbdd::Bdd& f) {
    Archive archive(cache_allowance() / 4);
    return range_of(archive, store(manager_.adopt(f), archive), inputs_);
  };
  const Interval root = values_.of(network_.roots[0]);
  return Range{range(root.lower).least, range(root.upper).most};
}

void Truncation::add_gate(const network::Gate& gate) {
  const std::uint64_t start = manager_.in_memory().steps();
  Interval result = values_.of(gate);
  result.most_nodes += manager_.in_memory().steps() - start;
  if (result.most_nodes > tuning::kSmallestPruned) {
    const std::uint64_t before = visited_;
    result = {prune(result.lower, false), prune(result.upper, true), visited_ - before};
  }
  values_.add(gate, std::move(result));
}

// Nodes are taken from the top level down, so that each has all its probability when its turn
// comes, and the part that is cut off is never visited.
sbdd::Bdd Truncation::prune(const sbdd::Bdd& f, bool filling) {
  struct Visit {
    sbdd::Bdd function;
    double reach = 0;
    const Visit* low = nullptr;
    const Visit* high = nullptr;
  };
  std::map<std::pair<Level, std::uint32_t>, Visit> visits;
  const auto arrive = [&](const sbdd::Bdd& g, double reach) {
    Visit& visit = visits.try_emplace({g.level(), g.id()}, Visit{g}).first->second;
    visit.reach += reach;
    return &visit;
  };
  const sbdd::Manager& memory = manager_.in_memory();
  const Visit* root = arrive(f, 1);
  for (auto& [key, visit] : visits) {
    if (visit.function.is_constant() || visit.reach < threshold_) continue;
    throw_if_stop_requested();
    const Range& input = inputs_[key.first - 1];
    visit.low = arrive(visit.function.low(), visit.reach * input.least[0].to_double());
    visit.high = arrive(visit.function.high(), visit.reach * input.most[1].to_double());
  }
  for (auto entry = visits.end(); entry != visits.begin();) {
    auto& [function, reach, low, high] = (--entry)->second;
    if (function.is_constant()) continue;
    function = low == nullptr ? memory.constant(filling)
                              : memory.node(function.var(), low->function, high->function);
  }
  visited_ += visits.size();
  return root->function;
}

}  // namespace bddstream::fault_tree
