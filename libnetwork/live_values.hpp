#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::network {

/// A gate's value, given that of each signal: a Bdd, a Function, or whatever has ite, ^ and &.
template <class ValueOf>
auto apply_gate(const Gate& gate, ValueOf value_of) {
  const auto [a, b, c] = gate.operands;
  if (gate.op == Op::choice) return ite(value_of(a), value_of(b), value_of(c));
  return gate.op == Op::parity ? value_of(a) ^ value_of(b) : value_of(a) & value_of(b);
}

/// For building a network gate by gate: a value for each node so far, dropped after its last use.
template <class Value>
class LiveValues {
 public:
  /// False and the variables have empty values, for the caller to set.
  explicit LiveValues(const Network& network) : readers_left_(reader_counts(network)) {
    values_.reserve(network.size());
    values_.resize(network.first_gate());
  }

  /// The first node that has had no value yet.
  [[nodiscard]] Node next() const { return static_cast<Node>(values_.size()); }
  [[nodiscard]] std::uint32_t readers_left(Node node) const { return readers_left_[node]; }

  Value& operator[](Node node) { return values_[node]; }
  const Value& operator[](Node node) const { return values_[node]; }
  [[nodiscard]] Value of(Signal signal) const {
    return signal.negated() ? ~values_[signal.node()] : values_[signal.node()];
  }

  [[nodiscard]] Value of(const Gate& gate) const {
    return apply_gate(gate, [this](Signal fanin) { return of(fanin); });
  }

  /// Gives the next gate its value, and so has read its fanins.
  void add(const Gate& gate, Value value) {
    values_.push_back(std::move(value));
    for (const Signal fanin : gate.fanins()) read_once(fanin.node());
  }

  void read_once(Node node) {
    if (--readers_left_[node] == 0) values_[node] = {};
  }

 private:
  std::vector<Value> values_;
  std::vector<std::uint32_t> readers_left_;
};

}  // namespace bddstream::network
