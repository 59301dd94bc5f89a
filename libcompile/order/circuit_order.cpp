#include "libcompile/order/circuit_order.hpp"

#include <algorithm>
#include <bit>
#include <list>
#include <random>
#include <string_view>
#include <utility>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/order_file/order_file.hpp"

namespace bddstream::order {
namespace {

using network::NetId;
using network::Netlist;

/// The longest path to each net, with a wide gate taken as a tree of two-input gates.
std::vector<std::uint32_t> net_depths(const Netlist& netlist) {
  std::vector<std::uint32_t> depths(netlist.size());
  for (NetId net = netlist.input_count(); net < netlist.size(); ++net) {
    const auto& fanins = netlist[net].fanins;
    for (const auto fanin : fanins) depths[net] = std::max(depths[net], depths[fanin.net]);
    if (!fanins.empty()) depths[net] += std::bit_width(fanins.size() - 1);
  }
  return depths;
}

void sort_deepest_first(std::vector<NetId>& nets, const std::vector<std::uint32_t>& depths) {
  std::ranges::stable_sort(nets, [&](NetId a, NetId b) { return depths[a] > depths[b]; });
}

std::vector<NetId> outputs_deepest_first(const Netlist& netlist,
                                         const std::vector<std::uint32_t>& depths) {
  std::vector<NetId> nets;
  for (const auto& port : netlist.outputs()) {
    nets.push_back(port.net);
    if (port.dont_care) nets.push_back(*port.dont_care);
  }
  sort_deepest_first(nets, depths);
  return nets;
}

/// The number that a name ends in, brackets aside; the greatest number if there is none.
std::uint64_t bit_number(std::string_view name) {
  name = name.substr(0, name.find_last_not_of("])>_") + 1);
  return parse_unsigned(name.substr(name.find_last_not_of("0123456789") + 1)).value_or(UINT64_MAX);
}

class Interleaving {
 public:
  explicit Interleaving(const Netlist& netlist)
      : netlist_(netlist), depths_(net_depths(netlist)), visits_(netlist.size()) {}

  Order order() {
    for (const NetId output : outputs_deepest_first(netlist_, depths_)) {
      ++walk_;
      last_ = inputs_.end();
      visit(output);
    }
    return {inputs_.begin(), inputs_.end()};
  }

 private:
  using Place = std::list<NetId>::iterator;

  struct Visit {
    std::uint32_t walk = 0;
    Place last;  // The input that the first walk through this net ended on.
  };

  void visit(NetId root) {
    std::vector<std::pair<NetId, bool>> stack = {{root, false}};
    while (!stack.empty()) {
      const auto [net, fanins_done] = stack.back();
      stack.pop_back();
      Visit& seen = visits_[net];
      if (fanins_done) {
        seen = {walk_, last_};
      } else if (seen.walk != 0) {
        if (std::exchange(seen.walk, walk_) != walk_) last_ = seen.last;
      } else if (net < netlist_.input_count()) {
        last_ = inputs_.insert(last_ == inputs_.end() ? inputs_.begin() : std::next(last_), net);
        seen = {walk_, last_};
      } else {
        stack.emplace_back(net, true);
        std::vector<NetId> fanins;
        for (const auto fanin : netlist_[net].fanins) fanins.push_back(fanin.net);
        sort_deepest_first(fanins, depths_);
        for (; !fanins.empty(); fanins.pop_back()) stack.emplace_back(fanins.back(), false);
      }
    }
  }

  const Netlist& netlist_;
  std::vector<std::uint32_t> depths_;
  std::vector<Visit> visits_;
  std::list<NetId> inputs_;
  Place last_;  // New inputs go after this one; end() stands for the top.
  std::uint32_t walk_ = 0;
};

/// An output's weight flows towards the inputs, shared evenly at each gate. The heaviest input
/// controls the output most, so it goes on top and is cut off, which makes its neighbours heavier.
class WeightAssignment {
 public:
  explicit WeightAssignment(const Netlist& netlist)
      : netlist_(netlist), cut_(netlist.size()), weights_(netlist.size()) {}

  Order order() {
    Order order;
    for (const NetId output : outputs_deepest_first(netlist_, net_depths(netlist_))) {
      std::vector<NetId> cone = uncut_cone(output);
      for (cut_dead_gates(cone); !cone.empty(); cut_dead_gates(cone)) {
        throw_if_stop_requested();
        order.push_back(heaviest_input(cone));
        cut_[order.back()] = true;
      }
    }
    return order;
  }

 private:
  /// Ascending, so inputs come first and the output last.
  std::vector<NetId> uncut_cone(NetId output) {
    std::vector<NetId> cone;
    const auto reach = [&](NetId net) {
      if (cut_[net]) return;
      cut_[net] = true;
      cone.push_back(net);
    };
    reach(output);
    for (std::size_t next = 0; next < cone.size();) {
      for (const auto fanin : netlist_[cone[next++]].fanins) reach(fanin.net);
    }
    for (const NetId net : cone) cut_[net] = false;
    std::ranges::sort(cone);
    return cone;
  }

  [[nodiscard]] std::ptrdiff_t uncut_fanins(NetId gate) const {
    return std::ranges::count_if(netlist_[gate].fanins, [&](auto in) { return !cut_[in.net]; });
  }

  void cut_dead_gates(std::vector<NetId>& cone) {
    for (const NetId net : cone) {
      if (net >= netlist_.input_count() && uncut_fanins(net) == 0) cut_[net] = true;
    }
    std::erase_if(cone, [&](NetId net) { return cut_[net]; });
  }

  NetId heaviest_input(const std::vector<NetId>& cone) {
    for (const NetId net : cone) weights_[net] = 0;
    weights_[cone.back()] = 1;
    const auto gates = std::ranges::lower_bound(cone, netlist_.input_count());
    for (auto it = cone.end(); it != gates;) {
      const NetId gate = *--it;
      const double share = weights_[gate] / static_cast<double>(uncut_fanins(gate));
      for (const auto fanin : netlist_[gate].fanins) weights_[fanin.net] += share;
    }
    return *std::max_element(cone.begin(), gates,
                             [&](NetId a, NetId b) { return weights_[a] < weights_[b]; });
  }

  const Netlist& netlist_;
  std::vector<bool> cut_;
  std::vector<double> weights_;
};

}  // namespace

Order input_order(const Netlist& netlist) {
  return identity_order(netlist.input_count());
}

Order random_order(const Netlist& netlist, std::uint64_t seed) {
  // std::shuffle differs between standard libraries, and a seed must mean one order everywhere.
  std::mt19937_64 random(seed);
  Order order = input_order(netlist);
  for (std::size_t left = order.size(); left > 1; --left) {
    std::swap(order[left - 1], order[random() % left]);
  }
  return order;
}

Order depth_first_order(const Netlist& netlist) {
  return completed(Interleaving(netlist).order(), netlist.input_count());
}

Order weight_order(const Netlist& netlist) {
  return completed(WeightAssignment(netlist).order(), netlist.input_count());
}

Order bus_order(const Netlist& netlist) {
  std::vector<std::uint64_t> bits;
  for (const NetId input : input_order(netlist)) bits.push_back(bit_number(netlist[input].name));
  Order order = input_order(netlist);
  std::ranges::stable_sort(order, [&](NetId a, NetId b) { return bits[a] > bits[b]; });
  return order;
}

Order read_order(Input input, const Netlist& netlist) {
  Header header;
  header.vars = netlist.input_count();
  for (const NetId net : input_order(netlist)) header.names[net + 1] = netlist[net].name;
  return order_file::read_order(std::move(input), header);
}

}  // namespace bddstream::order
