// A line is observable where inverting its value changes an output. The tests of a stuck-at
// fault are the patterns that make its line observable and give it the other value, so one pass
// through the line's cone serves both of its faults. And if all paths from the line go through one
// node, the pass can end there: the line is observable where it changes that node and that node is
// observable. Only stems whose paths never all meet need a pass to the outputs.
//
// All this holds alike for a block of simulated patterns and for a BDD of all patterns.

#include "libproblem/test_patterns/observability.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "bddstream/stop.hpp"
#include "libnetwork/live_values.hpp"

namespace bddstream::test_patterns {
namespace {

using network::Block;
using network::Node;
using network::Signal;
using sbdd::Bdd;

Bdd value_of(Signal signal, std::span<const Bdd> values) {
  return signal.negated() ? ~values[signal.node()] : values[signal.node()];
}

Bdd evaluate(const network::Gate& gate, std::span<const Bdd> values) {
  return apply_gate(gate, [&](Signal fanin) { return value_of(fanin, values); });
}

/// Nodes that wait to be evaluated, lowest first. Those that are added lie above the last taken.
class Agenda {
 public:
  explicit Agenda(Node size) : bits_(size / 64 + 1) {}

  [[nodiscard]] bool empty() const { return count_ == 0; }

  void add(std::span<const Node> nodes) {
    for (const Node node : nodes) {
      count_ += ~bits_[node / 64] >> node % 64 & 1;
      bits_[node / 64] |= std::uint64_t{1} << node % 64;
    }
  }

  Node take_above(Node last) {
    Node word = last / 64;
    while (bits_[word] == 0) ++word;
    const Node node = 64 * word + std::countr_zero(bits_[word]);
    bits_[word] &= bits_[word] - 1;
    --count_;
    return node;
  }

 private:
  std::vector<std::uint64_t> bits_;
  std::size_t count_ = 0;
};

/// Walks the tree of dominators from the outputs, so that few observabilities are held at a time.
template <class Value>
class ObservabilityWalk {
 public:
  /// `values` are those of the fault-free circuit, and are so again after each step.
  ObservabilityWalk(const FaultNetwork& circuit, std::span<Value> values,
                    std::span<const std::size_t> faults)
      : circuit_(circuit), values_(values), top_(circuit.network().size()), agenda_(top_) {
    faults_at_ = detail::Lists<std::size_t>(top_, [&](auto add) {
      for (const std::size_t fault : faults) add(circuit.site(fault).node(), fault);
    });
    children_ = detail::Lists<Node>(top_ + 1, [&](auto add) {
      std::vector<bool> is_listed(top_);
      for (const std::size_t fault : faults) {
        for (Node node = circuit.site(fault).node(); node != top_ && !is_listed[node];
             node = circuit.dominator(node)) {
          is_listed[node] = true;
          add(circuit.dominator(node), node);
        }
      }
    });
  }

  template <class Report>
  void run(Report report) {
    const Value none = values_[0];
    std::vector<std::pair<Node, Value>> pending;  // With the observability of the dominator.
    for (const Node node : children_[top_]) pending.emplace_back(node, ~none);
    while (!pending.empty()) {
      throw_if_stop_requested();
      const auto [node, above] = std::move(pending.back());
      pending.pop_back();
      const Value observable = above == none ? none : effect_of_turning(node) & above;
      for (const std::size_t fault : faults_at_[node]) {
        report(fault, observable & value_of(circuit_.site(fault), values_));
      }
      for (const Node child : children_[node]) pending.emplace_back(child, observable);
    }
  }

 private:
  /// Where the node changes its dominator or, if it has none, a root.
  Value effect_of_turning(Node node) {
    const Node last = circuit_.dominator(node);
    Value effect = values_[0];
    if (circuit_.is_root(node)) return ~effect;
    change(node, ~values_[node]);
    while (!agenda_.empty()) {
      node = agenda_.take_above(node);
      Value value = evaluate(circuit_.network().gate(node), values_);
      if (value == values_[node]) continue;
      if (node == last || circuit_.is_root(node)) effect = effect | (value ^ values_[node]);
      if (node != last) change(node, value);
    }
    for (auto& [changed, sound] : changes_) values_[changed] = std::move(sound);
    changes_.clear();
    return effect;
  }

  void change(Node node, const Value& value) {
    changes_.emplace_back(node, std::exchange(values_[node], value));
    agenda_.add(circuit_.readers(node));
  }

  const FaultNetwork& circuit_;
  std::span<Value> values_;
  Node top_;
  detail::Lists<std::size_t> faults_at_;
  detail::Lists<Node> children_;  // Only those with a fault at or under them.
  Agenda agenda_;
  std::vector<std::pair<Node, Value>> changes_;  // With the sound value.
};

}  // namespace

void simulate_faults(const FaultNetwork& circuit, std::span<Block> values,
                     std::span<const std::size_t> faults,
                     const std::function<void(std::size_t, const Block&)>& report) {
  simulate(circuit.network(), values);
  std::vector<std::size_t> excited;
  for (const std::size_t fault : faults) {
    if (network::value_of(circuit.site(fault), values).any()) excited.push_back(fault);
  }
  ObservabilityWalk(circuit, values, excited).run([&](std::size_t fault, const Block& tests) {
    if (tests.any()) report(fault, tests);
  });
}

void build_tests(const FaultNetwork& circuit, const sbdd::Manager& manager,
                 std::span<const std::size_t> faults,
                 const std::function<void(std::size_t, const Bdd&)>& report) {
  std::vector<Bdd> values = {manager.constant(false)};
  for (Node i = 0; i < circuit.network().variables; ++i) values.push_back(manager.variable(i));
  for (const network::Gate& gate : circuit.network().gates)
    values.push_back(evaluate(gate, values));
  ObservabilityWalk<Bdd>(circuit, values, faults).run(report);
}

}  // namespace bddstream::test_patterns
