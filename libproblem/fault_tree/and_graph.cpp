#include "libproblem/fault_tree/and_graph.hpp"

#include <algorithm>
#include <map>
#include <memory_resource>
#include <numeric>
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
    sorted_ = arguments;
    detail::sort_unique(sorted_);
    if (sorted_.empty()) return kAlways;
    const auto opposed = [](Signal a, Signal b) { return a == ~b; };
    if (sorted_[0] == kNever || std::ranges::adjacent_find(sorted_, opposed) != sorted_.end())
      return kNever;
    if (sorted_.size() == 1) return sorted_[0];
    if (sorted_.size() < arguments.size()) {
      std::unordered_set<std::uint32_t> seen;
      std::erase_if(arguments, [&](Signal signal) { return !seen.insert(signal.code()).second; });
    }
    const auto [entry, is_new] = known_.try_emplace(Key(sorted_.begin(), sorted_.end(), &pool_));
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
  using Key = std::pmr::vector<Signal>;

  AndGraph graph_;
  Signals sorted_;
  std::pmr::monotonic_buffer_resource pool_;  // Freeing a million keys one by one is slow.
  std::pmr::map<Key, Signal> known_{&pool_};
};

AndGraph and_graph_of(const network::Netlist& netlist, std::span<const network::NetId> cone) {
  using network::Kind;
  const auto node_of = [&](network::NetId net) -> Node {
    return std::ranges::lower_bound(cone, net) - cone.begin() + 1;
  };
  const Node events = node_of(netlist.input_count()) - 1;
  AndBuilder builder(events);
  Signals images = network::identity_images(events);
  for (const network::NetId net : cone.subspan(events)) {
    const network::Net& gate = netlist[net];
    Signals arguments;
    for (const auto [fanin, negated] : gate.fanins)
      arguments.push_back(images[node_of(fanin)] ^ negated);
    const Signal image = gate.kind == Kind::and_gate  ? builder.conjoin(std::move(arguments))
                         : gate.kind == Kind::or_gate ? builder.disjoin(std::move(arguments))
                                                      : builder.parity(arguments);
    images.push_back(image ^ gate.inverted);
  }
  return std::move(builder).finish(images.back());
}

/// By node. The top has one reader, and a gate that the top does not need has none.
std::vector<std::uint32_t> reader_counts(const AndGraph& graph) {
  std::vector<std::uint32_t> readers(graph.size());
  readers[graph.top.node()] = 1;
  for (Node gate = graph.size() - 1; graph.is_gate(gate); --gate) {
    if (readers[gate] == 0) continue;
    for (const Signal argument : graph[gate]) ++readers[argument.node()];
  }
  return readers;
}

/// Copies the gates that have readers, from the events up. `rewrite(gate, images, builder)` gives
/// the new arguments of each.
template <class Rewrite>
AndGraph rewritten(const AndGraph& graph, std::span<const std::uint32_t> readers, Rewrite rewrite) {
  AndBuilder builder(graph.events);
  Signals images = network::identity_images(graph.events);
  for (Node gate = graph.events + 1; gate < graph.size(); ++gate) {
    images.push_back(readers[gate] == 0 ? kNever : builder.conjoin(rewrite(gate, images, builder)));
  }
  return std::move(builder).finish(image_of(graph.top, images));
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
  const std::vector<std::uint32_t> counts = reader_counts(graph);
  std::vector<std::vector<Node>> readers(2 * graph.size());
  for (Node gate = graph.events + 1; gate < graph.size(); ++gate) {
    if (counts[gate] == 0) continue;
    for (const Signal argument : graph[gate]) readers[argument.code()].push_back(gate);
  }
  std::map<std::vector<Node>, Signals> by_readers;
  std::vector<Signals*> twins(readers.size());
  for (std::uint32_t code = 0; code < readers.size(); ++code) {
    if (readers[code].size() < 2) continue;
    twins[code] = &by_readers[std::move(readers[code])];
    twins[code]->emplace_back(code / 2, code % 2 != 0);
  }
  return rewritten(graph, counts, [&](Node gate, const Signals& images, AndBuilder& builder) {
    Signals arguments;
    for (const Signal argument : graph[gate]) {
      const Signals* set = twins[argument.code()];
      if (set == nullptr) arguments.push_back(image_of(argument, images));
      if (set != nullptr && set->front() == argument)
        arguments.push_back(builder.conjoin(images_of(*set, images)));
    }
    return arguments;
  });
}

/// Sorts a gate's arguments into groups, each with the factor that its members share. A clause is
/// an OR with no other reader, and joins the others that have its commonest argument.
std::vector<std::pair<Signal, Signals>> by_factor(const AndGraph& graph, Node gate,
                                                  std::span<const std::uint32_t> readers) {
  const auto is_clause = [&](Signal signal) {
    return signal.negated() && graph.is_gate(signal.node()) && readers[signal.node()] == 1;
  };
  std::unordered_map<std::uint32_t, std::uint32_t> uses;
  for (const Signal argument : graph[gate]) {
    if (!is_clause(argument)) continue;
    for (const Signal inner : graph[argument.node()]) ++uses[inner.code()];
  }
  const auto popularity = [&](Signal inner) { return std::pair(uses[inner.code()], inner.code()); };
  std::vector<std::pair<Signal, Signals>> groups;
  std::unordered_map<std::uint32_t, std::size_t> group_of;
  for (const Signal argument : graph[gate]) {
    if (!is_clause(argument)) {
      groups.emplace_back(argument, Signals{argument});
      continue;
    }
    const Signal factor = std::ranges::max(graph[argument.node()], {}, popularity);
    const std::size_t group = group_of.try_emplace(factor.code(), groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back(factor, Signals{});
    groups[group].second.push_back(argument);
  }
  return groups;
}

/// Copies a graph, with (a | b) & (a | c) as a | (b & c) where those two ORs have no other reader.
AndGraph factorise(const AndGraph& graph) {
  const std::vector<std::uint32_t> readers = reader_counts(graph);
  return rewritten(graph, readers, [&](Node gate, const Signals& images, AndBuilder& builder) {
    Signals arguments;
    for (const auto& [factor, clauses] : by_factor(graph, gate, readers)) {
      if (clauses.size() == 1) {
        arguments.push_back(image_of(clauses[0], images));
        continue;
      }
      Signals rests;
      for (const Signal clause : clauses) {
        Signals rest = graph[clause.node()];
        std::erase(rest, factor);
        rests.push_back(builder.conjoin(images_of(rest, images)));
      }
      arguments.push_back(~builder.conjoin({image_of(factor, images), builder.disjoin(rests)}));
    }
    return arguments;
  });
}

}  // namespace

AndGraph simplify(const network::Netlist& netlist, std::span<const network::NetId> cone) {
  AndGraph graph = Tightener(and_graph_of(netlist, cone)).run();
  std::size_t size = SIZE_MAX;
  for (unsigned round = 0; round < tuning::kSimplifyingRounds; ++round) {
    const std::vector<std::uint32_t> readers = reader_counts(graph);
    const std::size_t before = std::exchange(size, std::reduce(readers.begin(), readers.end()));
    if (before == size) break;
    graph = Tightener(factorise(graph)).run();
    graph = Tightener(join_twins(graph)).run();
  }
  return graph;
}

}  // namespace bddstream::fault_tree
