#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "libproblem/network/network.hpp"

namespace bddstream::network {

/// Visits the waiting nodes that lead to `root`, depth first and each after its fanins. A visit
/// must end the node's wait. `path` is scratch space, so that many short walks need not allocate.
template <class IsWaiting, class Visit>
void visit_fanins_first(const Network& network, Node root, std::vector<Node>& path,
                        IsWaiting is_waiting, Visit visit) {
  path.assign(is_waiting(root) ? 1 : 0, root);
  while (!path.empty()) {
    const Node node = path.back();
    const auto fanins =
        network.is_gate(node) ? network.gate(node).fanins() : std::span<const Signal>();
    const auto next = std::ranges::find_if(fanins, is_waiting, &Signal::node);
    if (next != fanins.end()) {
      path.push_back(next->node());
    } else {
      visit(node);
      path.pop_back();
    }
  }
}

}  // namespace bddstream::network
