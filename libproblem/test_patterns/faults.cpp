#include "libproblem/test_patterns/faults.hpp"

#include <algorithm>
#include <optional>

namespace bddstream::test_patterns {
namespace {

using network::Kind;
using network::NetId;

/// For each net, the pins and ports that it drives.
std::vector<std::vector<Line>> list_branches(const Wiring& wiring,
                                             const std::vector<bool>& is_left_out) {
  std::vector<std::vector<Line>> branches(wiring.netlist().size());
  for (NetId net = 0; net < branches.size(); ++net) {
    if (!wiring.is_source_net(net) || is_left_out[net]) continue;
    std::uint32_t index = 0;
    for (const NetId pin : wiring.pins(net)) {
      branches[pin].push_back({pin, Line::Place::pin, net, index++});
    }
    for (const std::uint32_t port : wiring.ports(net)) {
      branches[net].push_back({net, Line::Place::port, 0, port});
    }
  }
  return branches;
}

/// The value that the branch's gate is held at, if this value on the branch alone decides it.
std::optional<bool> forced_value(const Wiring& wiring, const Line& branch, bool value) {
  if (branch.place != Line::Place::pin || !wiring.is_simple(branch.gate)) return std::nullopt;
  const network::Net& gate = wiring.netlist()[branch.gate];
  const bool seen = value != gate.fanins[branch.index].negated;
  const bool decides =
      gate.fanins.size() == 1 || gate.kind == (seen ? Kind::or_gate : Kind::and_gate);
  return decides ? std::optional(seen != gate.inverted) : std::nullopt;
}

}  // namespace

// Going backwards, the class of a gate's own fault is known before any of its pins is met.
std::vector<FaultClass> collapse_faults(const Wiring& wiring) {
  // With the latches cut, a stuck clock or supply would change no output, and pass for redundant.
  std::vector<bool> is_left_out = clock_tree(wiring.netlist());
  for (const NetId supply : wiring.netlist().supplies()) is_left_out[supply] = true;
  const std::vector<std::vector<Line>> branches = list_branches(wiring, is_left_out);
  std::vector<FaultClass> classes;
  std::vector<std::size_t> stem_class(2 * branches.size());

  // `branch` is where the fault's effect goes next, if it has only one way to go.
  const auto classify = [&](const Fault& fault, const Line& branch) {
    const std::optional<bool> forced = forced_value(wiring, branch, fault.stuck_at);
    const std::size_t index = forced ? stem_class[2 * branch.gate + *forced] : classes.size();
    if (!forced) classes.emplace_back();
    classes[index].push_back(fault);
    return index;
  };
  for (auto net = static_cast<NetId>(branches.size()); net-- > 0;) {
    if (!wiring.is_source_net(net) || is_left_out[net]) continue;
    const std::vector<Line>& own = branches[net];
    for (std::size_t i = own.size() > 1 ? own.size() : 0; i-- > 0;) {
      for (const bool value : {true, false}) classify({own[i], value}, own[i]);
    }
    const Line stem{net};
    for (const bool value : {true, false}) {
      stem_class[2 * net + value] = classify({stem, value}, own.size() == 1 ? own[0] : stem);
    }
  }
  std::ranges::reverse(classes);
  return classes;
}

}  // namespace bddstream::test_patterns
