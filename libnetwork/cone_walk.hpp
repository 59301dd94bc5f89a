#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "libnetwork/network.hpp"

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

/// The same walk from any number of roots, which visits no node twice, and false never.
class ConeWalk {
 public:
  explicit ConeWalk(const Network& network) : network_(network), is_seen_(network.size()) {
    is_seen_[0] = true;
  }

  template <class Visit>
  void from(Node root, Visit visit) {
    const auto is_waiting = [&](Node node) { return !is_seen_[node]; };
    visit_fanins_first(network_, root, path_, is_waiting, [&](Node node) {
      is_seen_[node] = true;
      visit(node);
    });
  }

 private:
  const Network& network_;
  std::vector<bool> is_seen_;
  std::vector<Node> path_;
};

}  // namespace bddstream::network
