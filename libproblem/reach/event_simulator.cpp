#include "libproblem/reach/event_simulator.hpp"

#include <numeric>

namespace bddstream::reach {

using network::Node;

// A counting sort: each node's entry in starts_ first marks the end of its readers, and moves to
// their start as they are filled in.
Fanouts::Fanouts(const network::Network& network) : starts_(network.size() + 1) {
  const auto for_each_wire = [&](auto visit) {
    for (Node node = network.first_gate(); node < network.size(); ++node) {
      for (const network::Signal fanin : network.gate(node).fanins()) visit(fanin.node(), node);
    }
    for (const network::Latch& latch : network.latches) visit(latch.next.node(), latch.state);
  };
  for_each_wire([&](Node driver, Node) { ++starts_[driver]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  readers_.resize(starts_.back());
  for_each_wire([&](Node driver, Node reader) { readers_[--starts_[driver]] = reader; });
}

}  // namespace bddstream::reach
