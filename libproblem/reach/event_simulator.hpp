#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "bddstream/detail/lists.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::reach {

/// For each node, the gates that read it and the states of the latches whose next value it is.
inline detail::Lists<network::Node> fanouts_of(const network::Network& network) {
  return {network.size(), [&](auto add) {
            for (auto node = network.first_gate(); node < network.size(); ++node) {
              for (const auto fanin : network.gate(node).fanins()) add(fanin.node(), node);
            }
            for (const network::Latch& latch : network.latches) add(latch.next.node(), latch.state);
          }};
}

/// Simulates a network event by event: a gate is evaluated only when one of its fanins has changed.
/// A step in which little happens then costs little, however large the network is.
///
/// `Value` is a Ternary or a network::Block.
template <class Value>
class EventSimulator {
 public:
  /// All variables start as false.
  explicit EventSimulator(const network::Network& network)
      : network_(network),
        fanouts_(fanouts_of(network)),
        values_(network.size(), Value::constant(false)),
        is_pending_(network.size()) {
    for (auto node = network.first_gate(); node < network.size(); ++node) {
      values_[node] = evaluate(network.gate(node), values_);
    }
    for (const network::Latch& latch : network.latches) schedule(latch.state);
  }

  [[nodiscard]] Value operator[](network::Signal signal) const { return value_of(signal, values_); }

  /// Gives a variable a value. The gates follow at the next settle().
  void set(network::Node variable, const Value& value) { update(variable, value); }

  /// Brings the gates up to date, and calls `on_change` with each one that changes.
  template <class OnChange>
  void settle(OnChange on_change) {
    while (!gates_.empty()) {
      const network::Node node = gates_.top();
      gates_.pop();
      is_pending_[node] = false;
      ++evaluations_;
      if (update(node, evaluate(network_.gate(node), values_))) on_change(node);
    }
  }
  void settle() {
    settle([](network::Node) {});
  }

  /// The states of the latches whose next value has changed since the last call; at first, all.
  std::vector<network::Node> take_active_latches() {
    for (const network::Node state : latches_) is_pending_[state] = false;
    evaluations_ += latches_.size();
    return std::exchange(latches_, {});
  }

  /// A measure of the work so far.
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  bool update(network::Node node, const Value& value) {
    if (values_[node] == value) return false;
    values_[node] = value;
    for (const network::Node reader : fanouts_[node]) schedule(reader);
    return true;
  }

  void schedule(network::Node reader) {
    if (is_pending_[reader]) return;
    is_pending_[reader] = true;
    network_.is_gate(reader) ? gates_.push(reader) : latches_.push_back(reader);
  }

  const network::Network& network_;
  detail::Lists<network::Node> fanouts_;
  std::vector<Value> values_;
  std::vector<bool> is_pending_;
  // Lowest first, so a gate is evaluated after its fanins, and at most once.
  std::priority_queue<network::Node, std::vector<network::Node>, std::greater<>> gates_;
  std::vector<network::Node> latches_;
  std::uint64_t evaluations_ = 0;
};

/// False, true, or unknown.
struct Ternary {
  bool may_be_false = true;
  bool may_be_true = true;

  static Ternary constant(bool value) { return {!value, value}; }
  [[nodiscard]] bool is_known() const { return may_be_false != may_be_true; }
  bool operator==(const Ternary&) const = default;
};

inline Ternary value_of(network::Signal signal, const std::vector<Ternary>& values) {
  const Ternary value = values[signal.node()];
  return signal.negated() ? Ternary{value.may_be_true, value.may_be_false} : value;
}

inline Ternary evaluate(const network::Gate& gate, const std::vector<Ternary>& values) {
  const auto [a, b, c] = gate.as_choice();
  const Ternary condition = value_of(a, values);
  const Ternary then = value_of(b, values);
  const Ternary otherwise = value_of(c, values);
  if (condition.is_known()) return condition.may_be_true ? then : otherwise;
  return then == otherwise ? then : Ternary{};
}

}  // namespace bddstream::reach
