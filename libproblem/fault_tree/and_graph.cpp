#include "libproblem/fault_tree/and_graph.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/fault_tree/tuning.hpp"

namespace bddstream::fault_tree {
namespace {

constexpr Signal kNever = Signal::constant(false);
constexpr Signal kAlways = Signal::constant(true);

Signals complements(Signals signals) {
  for (Signal& signal : signals) signal = ~signal;
  return signals;
}

/// Makes a graph in which constants are propagated and no gate occurs twice.
class AndBuilder {
 public:
  explicit AndBuilder(Node events) : graph_{events} {}

  /// The arguments keep their order, in which the author put related events together.
  Signal conjoin(Signals arguments) {
    throw_if_stop_requested();
    std::erase(arguments, kAlways);
    Signals sorted = arguments;
    detail::sort_unique(sorted);
    if (sorted.empty()) return kAlways;
    const auto opposed = [](Signal a, Signal b) { return a == ~b; };
    if (sorted[0] == kNever || std::ranges::adjacent_find(sorted, opposed) != sorted.end())
      return kNever;
    if (sorted.size() == 1) return sorted[0];
    if (sorted.size() < arguments.size()) {
      std::unordered_set<std::uint32_t> seen;
      std::erase_if(arguments, [&](Signal signal) { return !seen.insert(signal.code()).second; });
    }
    const auto [entry, is_new] = known_.try_emplace(std::move(sorted));
    if (is_new) entry->second = graph_.add(std::move(arguments));
    return entry->second;
  }

  Signal disjoin(Signals arguments) { return ~conjoin(complements(std::move(arguments))); }

  Signal parity(const Signals& arguments) {
    Signal odd = kNever;
    for (const Signal next : arguments)
      odd = disjoin({conjoin({odd, ~next}), conjoin({~odd, next})});
    return odd;
  }

  AndGraph finish(Signal top) && {
    graph_.top = top;
    return std::move(graph_);
  }

 private:
  AndGraph graph_;
  std::map<Signals, Signal> known_;
};

AndGraph and_graph_of(const network::Netlist& netlist, network::NetId top) {
  using network::Kind;
  const std::vector<bool> needed = fanin_cone(netlist, {&top, 1});
  AndBuilder builder(netlist.input_count());
  Signals images = network::identity_images(netlist.input_count());
  for (network::NetId net = netlist.input_count(); net <= top; ++net) {
    const network::Net& gate = netlist[net];
    Signals arguments;
    if (needed[net]) {
      for (const auto [fanin, negated] : gate.fanins)
        arguments.push_back(images[fanin + 1] ^ negated);
    }
    const Signal image = gate.kind == Kind::and_gate  ? builder.conjoin(std::move(arguments))
                         : gate.kind == Kind::or_gate ? builder.disjoin(std::move(arguments))
                                                      : builder.parity(arguments);
    images.push_back(image ^ gate.inverted);
  }
  return std::move(builder).finish(images[top + 1]);
}

/// The gates that the top needs, each after its arguments.
std::vector<Node> needed_gates(const AndGraph& graph) {
  std::vector<bool> needed(graph.size());
  needed[graph.top.node()] = true;
  std::vector<Node> gates;
  for (Node gate = graph.size() - 1; graph.is_gate(gate); --gate) {
    if (!needed[gate]) continue;
    for (const Signal argument : graph[gate]) needed[argument.node()] = true;
    gates.push_back(gate);
  }
  std::ranges::reverse(gates);
  return gates;
}

/// By node.
std::vector<std::uint32_t> reader_counts(const AndGraph& graph) {
  std::vector<std::uint32_t> readers(graph.size());
  for (const Node gate : needed_gates(graph)) {
    for (const Signal argument : graph[gate]) ++readers[argument.node()];
  }
  return readers;
}

std::size_t argument_count(const AndGraph& graph) {
  std::size_t count = 0;
  for (const Node gate : needed_gates(graph)) count += graph[gate].size();
  return count;
}

/// Copies a graph. A gate with one reader joins that reader if they are of one kind. Otherwise it
/// matters only where the reader's other arguments hold, and so takes those as true.
class Tightener {
 public:
  explicit Tightener(const AndGraph& graph)
      : graph_(graph),
        builder_(graph.events),
        readers_(reader_counts(graph)),
        images_(graph.size()),
        assumed_in_(2 * graph.size()) {}

  AndGraph run() && {
    const Signal top = copy(graph_.top, graph_.size());
    return std::move(builder_).finish(top);
  }

 private:
  [[nodiscard]] bool is_private(Signal signal) const {
    return graph_.is_gate(signal.node()) && readers_[signal.node()] == 1;
  }

  /// `scope` is the nearest gate above that has several readers. Assumptions end there.
  Signal copy(Signal signal, Node scope) {
    const Node node = signal.node();
    if (!graph_.is_gate(node)) return signal;
    std::optional<Signal>& image = images_[node];
    if (!image) image = copy_gate(node, is_private(signal) ? scope : node);
    return *image ^ signal.negated();
  }

  /// Returns false if an argument is false.
  bool gather(Node gate, Node scope, Signals& arguments) const {
    check_stack();
    for (const Signal argument : graph_[gate]) {
      if (assumed_in_[(~argument).code()] == scope) return false;
      if (assumed_in_[argument.code()] == scope) continue;
      if (!is_private(argument) || argument.negated()) {
        arguments.push_back(argument);
      } else if (!gather(argument.node(), scope, arguments)) {
        return false;
      }
    }
    return true;
  }

  Signal copy_gate(Node gate, Node scope) {
    Signals arguments;
    if (!gather(gate, scope, arguments)) return kNever;
    std::vector<Node> before;
    for (const Signal argument : arguments)
      before.push_back(std::exchange(assumed_in_[argument.code()], scope));
    Signals images;
    for (const Signal argument : arguments) images.push_back(copy(argument, scope));
    for (std::size_t i = arguments.size(); i-- > 0;) assumed_in_[arguments[i].code()] = before[i];
    return builder_.conjoin(std::move(images));
  }

  const AndGraph& graph_;
  AndBuilder builder_;
  std::vector<std::uint32_t> readers_;
  std::vector<std::optional<Signal>> images_;
  std::vector<Node> assumed_in_;  // By signal: the scope in which it is true.
};

/// Copies a graph, with a gate for each set of signals that have the same several readers.
AndGraph join_twins(const AndGraph& graph) {
  std::vector<std::vector<Node>> readers(2 * graph.size());
  const std::vector<Node> gates = needed_gates(graph);
  for (const Node gate : gates) {
    for (const Signal argument : graph[gate]) readers[argument.code()].push_back(gate);
  }
  std::map<std::vector<Node>, Signals> by_readers;
  std::vector<Signals*> twins(readers.size());
  for (std::uint32_t code = 0; code < readers.size(); ++code) {
    if (readers[code].size() < 2) continue;
    twins[code] = &by_readers[std::move(readers[code])];
    twins[code]->emplace_back(code / 2, code % 2 != 0);
  }
  AndBuilder builder(graph.events);
  Signals images = network::identity_images(graph.events);
  images.resize(graph.size());
  for (const Node gate : gates) {
    Signals arguments;
    for (const Signal argument : graph[gate]) {
      const Signals* set = twins[argument.code()];
      if (set == nullptr) arguments.push_back(image_of(argument, images));
      if (set != nullptr && set->front() == argument)
        arguments.push_back(builder.conjoin(images_of(*set, images)));
    }
    images[gate] = builder.conjoin(std::move(arguments));
  }
  return std::move(builder).finish(image_of(graph.top, images));
}

/// Copies a graph, with (a | b) & (a | c) as a | (b & c) where those two ORs have no other reader.
class Factoriser {
 public:
  explicit Factoriser(const AndGraph& graph)
      : graph_(graph),
        builder_(graph.events),
        images_(network::identity_images(graph.events)),
        readers_(reader_counts(graph)) {}

  AndGraph run() && {
    images_.resize(graph_.size());
    for (const Node gate : needed_gates(graph_)) images_[gate] = copy_gate(gate);
    return std::move(builder_).finish(image_of(graph_.top, images_));
  }

 private:
  [[nodiscard]] bool is_clause(Signal signal) const {
    return signal.negated() && graph_.is_gate(signal.node()) && readers_[signal.node()] == 1;
  }

  /// Each clause joins the others that have its commonest argument.
  Signal copy_gate(Node gate) {
    std::unordered_map<std::uint32_t, std::uint32_t> uses;
    for (const Signal argument : graph_[gate]) {
      if (!is_clause(argument)) continue;
      for (const Signal inner : graph_[argument.node()]) ++uses[inner.code()];
    }
    const auto popularity = [&](Signal inner) {
      return std::pair(uses[inner.code()], inner.code());
    };
    std::vector<std::pair<Signal, Signals>> groups;
    std::unordered_map<std::uint32_t, std::size_t> group_of;
    for (const Signal argument : graph_[gate]) {
      if (!is_clause(argument)) {
        groups.emplace_back(argument, Signals{argument});
        continue;
      }
      const Signal factor = std::ranges::max(graph_[argument.node()], {}, popularity);
      const std::size_t group = group_of.try_emplace(factor.code(), groups.size()).first->second;
      if (group == groups.size()) groups.emplace_back(factor, Signals{});
      groups[group].second.push_back(argument);
    }
    Signals arguments;
    for (const auto& [factor, clauses] : groups) {
      arguments.push_back(clauses.size() == 1 ? image_of(clauses[0], images_)
                                              : factored(factor, clauses));
    }
    return builder_.conjoin(std::move(arguments));
  }

  Signal factored(Signal factor, const Signals& clauses) {
    Signals rests;
    for (const Signal clause : clauses) {
      Signals rest;
      for (const Signal inner : graph_[clause.node()]) {
        if (inner != factor) rest.push_back(image_of(inner, images_));
      }
      rests.push_back(builder_.conjoin(std::move(rest)));
    }
    return ~builder_.conjoin({image_of(factor, images_), builder_.disjoin(std::move(rests))});
  }

  const AndGraph& graph_;
  AndBuilder builder_;
  Signals images_;
  std::vector<std::uint32_t> readers_;
};

}  // namespace

AndGraph simplify(const network::Netlist& netlist, network::NetId top) {
  AndGraph graph = Tightener(and_graph_of(netlist, top)).run();
  std::size_t size = SIZE_MAX;
  for (unsigned round = 0; round < tuning::kSimplifyingRounds; ++round) {
    const std::size_t before = std::exchange(size, argument_count(graph));
    if (before == size) break;
    graph = Tightener(Factoriser(graph).run()).run();
    graph = Tightener(join_twins(graph)).run();
  }
  return graph;
}

}  // namespace bddstream::fault_tree
