#include "libproblem/test_patterns/wiring.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "bddstream/detail/sequences.hpp"

namespace bddstream::test_patterns {

using network::Literal;
using network::NetId;

Wiring::Wiring(const network::Netlist& netlist) : netlist_(netlist), ports_(netlist.size()) {
  for (std::uint32_t i = 0; i < netlist.outputs().size(); ++i) {
    ports_[netlist.outputs()[i].net].push_back(i);
  }
}

bool Wiring::is_simple(NetId gate) const {
  return std::ranges::all_of(netlist_[gate].fanins,
                             [&](Literal fanin) { return is_source_net(fanin.net); });
}

std::vector<NetId> Wiring::parts(NetId gate) const {
  // Fanins come later in this order, so the loop reaches all that it inserts.
  std::set<NetId, std::greater<>> found{gate};
  for (const NetId part : found) {
    for (const Literal fanin : netlist_[part].fanins) {
      if (!is_source_net(fanin.net)) found.insert(fanin.net);
    }
  }
  return {found.rbegin(), found.rend()};
}

std::vector<NetId> Wiring::pins(NetId gate) const {
  std::vector<NetId> nets;
  for (const NetId part : parts(gate)) {
    for (const Literal fanin : netlist_[part].fanins) {
      if (is_source_net(fanin.net)) nets.push_back(fanin.net);
    }
  }
  if (is_simple(gate)) return nets;
  detail::sort_unique(nets);
  return nets;
}

}  // namespace bddstream::test_patterns
