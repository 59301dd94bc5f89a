#include "libproblem/fault_tree/cone.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace bddstream::fault_tree {

Cone cone_of(const open_psa::Model& whole, network::NetId top) {
  std::unordered_map<network::NetId, network::NetId> images{{top, 0}};
  std::vector<network::NetId> nets{top};
  for (std::size_t next = 0; next < nets.size(); ++next) {
    for (const network::Literal fanin : whole.netlist[nets[next]].fanins) {
      if (images.try_emplace(fanin.net).second) nets.push_back(fanin.net);
    }
  }
  std::ranges::sort(nets);

  Cone cone;
  network::Netlist& netlist = cone.model.netlist;
  for (const network::NetId net : nets) {
    if (net < whole.netlist.input_count()) {
      images[net] = netlist.add_input({});
      cone.model.chances.push_back(whole.chances[net]);
      cone.events.push_back(net);
    } else {
      network::Net gate = whole.netlist[net];
      for (network::Literal& fanin : gate.fanins) fanin.net = images[fanin.net];
      images[net] = netlist.add(std::move(gate));
    }
  }
  netlist.add_output({}, images[top]);
  return cone;
}

}  // namespace bddstream::fault_tree
