#include "libproblem/check/local_redundancy.hpp"

#include <algorithm>
#include <map>
#include <new>
#include <set>
#include <utility>

#include "libproblem/check/observability.hpp"

namespace bddstream::check {

using network::NetId;

LocalRedundancy::LocalRedundancy(const Wiring& wiring)
    : wiring_(wiring), fanins_(wiring.netlist().size()), fanouts_(wiring.netlist().size()) {
  for (NetId net = 0; net < fanins_.size(); ++net) {
    if (!wiring.is_source_net(net)) continue;
    fanins_[net] = wiring.pins(net);
    for (const NetId pin : fanins_[net]) fanouts_[pin].push_back(net);
  }
}

bool LocalRedundancy::proves(const Fault& fault) const {
  if (fault.line.place == Line::Place::port) return false;
  const NetId centre = fault.line.place == Line::Place::pin ? fault.line.gate : fault.line.net;
  return is_redundant_in(window_around(centre, 24), fault) ||
         is_redundant_in(window_around(centre, 96), fault);
}

// Breadth first, against and along the wires. The result is sorted.
std::vector<NetId> LocalRedundancy::window_around(NetId centre, std::size_t size) const {
  constexpr std::size_t kWidestFanout = 8;  // Wider nets would fill the window with strangers.
  std::set<NetId> window{centre};
  std::vector<NetId> queue{centre};
  const auto reach = [&](const std::vector<NetId>& nets) {
    for (std::size_t i = 0; i < nets.size() && window.size() < size; ++i) {
      if (window.insert(nets[i]).second) queue.push_back(nets[i]);
    }
  };
  for (std::size_t next = 0; next < queue.size(); ++next) {  // NOLINT(modernize-loop-convert)
    const NetId net = queue[next];
    reach(fanins_[net]);
    if (fanouts_[net].size() <= kWidestFanout) reach(fanouts_[net]);
  }
  return {window.begin(), window.end()};
}

bool LocalRedundancy::is_redundant_in(const std::vector<NetId>& window, Fault fault) const {
  constexpr std::size_t kMostNodes = 20'000;
  const network::Netlist& whole = wiring_.netlist();
  const auto is_inside = [&](NetId net) { return std::ranges::binary_search(window, net); };
  network::Netlist part;
  std::map<NetId, NetId> copies;
  const auto enter = [&](NetId net) {
    if (!copies.contains(net)) copies[net] = part.add_input({});
  };
  for (const NetId net : window) {
    if (net < whole.input_count()) enter(net);
    for (const NetId fanin : fanins_[net]) {
      if (!is_inside(fanin)) enter(fanin);
    }
  }
  for (const NetId net : window) {
    for (const NetId piece : wiring_.parts(net)) {
      if (copies.contains(piece)) continue;
      network::Net gate = whole[piece];
      for (network::Literal& fanin : gate.fanins) fanin.net = copies.at(fanin.net);
      if (piece == net) gate.name = "source";
      copies[piece] = part.add(std::move(gate));
    }
    if (!wiring_.ports(net).empty() || !std::ranges::all_of(fanouts_[net], is_inside)) {
      part.add_output({}, copies.at(net));
    }
  }
  fault.line.net = copies.at(fault.line.net);
  if (fault.line.place == Line::Place::pin) fault.line.gate = copies.at(fault.line.gate);

  bool has_no_test = false;
  try {
    find_tests_in_memory(
        Wiring(part), {&fault, 1}, {order::depth_first_order(part), false, kMostNodes},
        [&](std::size_t, const Finding& tests) { has_no_test = tests.is_empty(); });
  } catch (const std::bad_alloc&) {
    // A window is only a short cut, and this one is not short.
  }
  return has_no_test;
}

}  // namespace bddstream::check
