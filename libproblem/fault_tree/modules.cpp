#include "libproblem/fault_tree/modules.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_set>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/fault_tree/and_graph.hpp"

namespace bddstream::fault_tree {
namespace {

using network::Literal;

/// Dutuit and Rauzy's test. A depth-first walk dates each arrival at a node. What lies below a gate
/// is its own if all those dates fall between the first arrival at the gate and the return from it.
/// The same test applies to a set of arguments, which then get a gate of their own.
class ModuleFinder {
 public:
  explicit ModuleFinder(AndGraph& graph)
      : graph_(graph), dates_(graph.size()), is_module_(graph.size()) {}

  /// By node.
  std::vector<bool> run() && {
    visit(graph_.top.node());
    const Node end = graph_.size();
    for (Node gate = graph_.events + 1; gate < end; ++gate) {
      if (dates_[gate].entry != 0) examine(gate);
    }
    return std::move(is_module_);
  }

 private:
  struct Dates {
    std::uint64_t entry = 0;
    std::uint64_t exit = 0;
    std::uint64_t first = 0;  // Of the node, and once it is examined, of all below it too.
    std::uint64_t last = 0;
  };

  /// Arguments whose dates overlap, and that may thus share events.
  struct Cluster {
    std::uint64_t first;
    std::uint64_t last;
    Signals arguments;
  };

  void visit(Node node) {
    check_stack();
    Dates& dates = dates_[node];
    if (dates.entry == 0) {
      dates.entry = dates.first = ++clock_;
      if (graph_.is_gate(node)) {
        for (const Signal argument : graph_[node]) visit(argument.node());
      }
      dates.exit = ++clock_;
    }
    dates.last = ++clock_;
  }

  [[nodiscard]] std::vector<Cluster> clusters_of(Node gate) const {
    Signals arguments = graph_[gate];
    std::ranges::stable_sort(arguments, {},
                             [&](Signal argument) { return dates_[argument.node()].first; });
    std::vector<Cluster> clusters;
    for (const Signal argument : arguments) {
      const Dates& dates = dates_[argument.node()];
      if (clusters.empty() || clusters.back().last < dates.first)
        clusters.push_back({dates.first, 0, {}});
      clusters.back().last = std::max(clusters.back().last, dates.last);
      clusters.back().arguments.push_back(argument);
    }
    return clusters;
  }

  Signal add_module(Signals arguments) {
    if (arguments.size() == 1) return arguments[0];
    is_module_.push_back(true);
    return graph_.add(std::move(arguments));
  }

  void examine(Node gate) {
    throw_if_stop_requested();
    Dates& dates = dates_[gate];
    const std::vector<Cluster> clusters = clusters_of(gate);
    const auto is_own = [&](const Cluster& cluster) {
      return cluster.first > dates.entry && cluster.last < dates.exit;
    };
    is_module_[gate] = std::ranges::all_of(clusters, is_own);
    dates.first = std::min(dates.first, clusters.front().first);
    dates.last = std::max(dates.last, clusters.back().last);
    if (clusters.size() == 1) return;

    Signals own;
    Signals replaced;
    for (const Cluster& cluster : clusters) {
      if (!is_own(cluster)) continue;
      own.push_back(add_module(cluster.arguments));
      replaced.insert(replaced.end(), cluster.arguments.begin(), cluster.arguments.end());
    }
    if (!own.empty())
      replace(gate, std::move(replaced), is_module_[gate] ? own : Signals{add_module(own)});
  }

  /// The new arguments take the place of the first of the old.
  void replace(Node gate, Signals old, const Signals& fresh) {
    std::sort(old.begin(), old.end());
    const auto is_old = [&](Signal argument) {
      return std::binary_search(old.begin(), old.end(), argument);
    };
    Signals& arguments = graph_[gate];
    const auto place = std::ranges::find_if(arguments, is_old) - arguments.begin();
    std::erase_if(arguments, is_old);
    arguments.insert(arguments.begin() + place, fresh.begin(), fresh.end());
  }

  AndGraph& graph_;
  std::vector<Dates> dates_;
  std::vector<bool> is_module_;
  std::uint64_t clock_ = 0;
};

/// Whether no input reaches the output through an odd number of inverters.
bool has_even_inverters(const network::Netlist& netlist) {
  std::vector<std::array<bool, 2>> reached(netlist.size());
  reached[netlist.outputs()[0].net][0] = true;
  for (network::NetId net = netlist.size(); net-- > netlist.input_count();) {
    for (const Literal fanin : netlist[net].fanins) {
      for (const int odd : {0, 1})
        reached[fanin.net][fanin.negated ? 1 - odd : odd] |= reached[net][odd];
    }
  }
  return std::none_of(reached.begin(), reached.begin() + netlist.input_count(),
                      [](auto ways) { return ways[1]; });
}

class ModuleCutter {
 public:
  explicit ModuleCutter(AndGraph graph)
      : graph_(std::move(graph)),
        is_module_(ModuleFinder(graph_).run()),
        at_rest_(graph_.size()),
        images_(graph_.size()) {}

  std::vector<Module> run() && {
    cut(graph_.top);
    return std::move(modules_);
  }

 private:
  /// The value when no event occurs.
  bool at_rest(Signal signal) {
    const Node node = signal.node();
    if (!graph_.is_gate(node)) return signal.negated();
    check_stack();
    std::optional<bool>& value = at_rest_[node];
    if (!value)
      value = std::ranges::all_of(graph_[node], [&](Signal argument) { return at_rest(argument); });
    return *value != signal.negated();
  }

  /// Makes the inputs below a node, and lists the gates, each after its arguments.
  void walk(Node node, bool is_root, Module& module, std::vector<Node>& gates) {
    check_stack();
    if (node == 0 || images_[node]) return;
    if (graph_.is_gate(node) && (is_root || !is_module_[node])) {
      for (const Signal argument : graph_[node]) walk(argument.node(), false, module, gates);
      images_[node].emplace();
      gates.push_back(node);
      return;
    }
    const bool inverted = at_rest(Signal(node));
    module.inputs.push_back(graph_.is_gate(node) ? cut(Signal(node, inverted)) : node - 1);
    images_[node] = Literal{module.netlist.add_input({}), inverted};
  }

  [[nodiscard]] std::vector<Literal> literals_of(const Signals& signals) const {
    std::vector<Literal> literals;
    for (const Signal signal : signals) {
      const Literal image = images_[signal.node()].value_or(Literal{});
      literals.push_back(signal.negated() ? ~image : image);
    }
    return literals;
  }

  Part cut(Signal root) {
    throw_if_stop_requested();
    Module module;
    std::vector<Node> gates;
    walk(root.node(), true, module, gates);
    network::Netlist& netlist = module.netlist;
    for (const Node gate : gates)
      images_[gate] = Literal{netlist.add_gate(network::Kind::and_gate, literals_of(graph_[gate]))};
    if (root.is_constant()) images_[0] = Literal{netlist.add_constant(true), true};
    netlist.add_output({}, netlist.add_gate(network::Kind::and_gate, literals_of({root})));
    module.is_monotone = has_even_inverters(netlist);
    modules_.push_back(std::move(module));
    return graph_.events + static_cast<Part>(modules_.size() - 1);
  }

  AndGraph graph_;
  std::vector<bool> is_module_;
  std::vector<std::optional<bool>> at_rest_;
  std::vector<std::optional<Literal>> images_;  // In the netlist of the one module that reads it.
  std::vector<Module> modules_;
};

}  // namespace

std::vector<network::NetId> cone_of(const network::Netlist& netlist, network::NetId top) {
  std::unordered_set<network::NetId> seen{top};
  std::vector<network::NetId> nets{top};
  for (std::size_t next = 0; next < nets.size(); ++next) {
    for (const Literal fanin : netlist[nets[next]].fanins) {
      if (seen.insert(fanin.net).second) nets.push_back(fanin.net);
    }
  }
  std::ranges::sort(nets);
  return nets;
}

std::vector<Module> split_into_modules(const network::Netlist& netlist,
                                       std::span<const network::NetId> cone) {
  const Phase phase("simplifying");
  return ModuleCutter(simplify(netlist, cone)).run();
}

}  // namespace bddstream::fault_tree
