#include "libnetwork/network.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/hash.hpp"
#include "bddstream/stop.hpp"
#include "libnetwork/cone_walk.hpp"

namespace bddstream::network {
namespace {

constexpr Signal kFalse = Signal::constant(false);
constexpr Signal kTrue = Signal::constant(true);

Gate parity_gate(Signal a, Signal b) {
  const Node first = std::min(a.node(), b.node());
  const Node second = std::max(a.node(), b.node());
  return {Op::parity, {Signal(first), Signal(second)}};
}

Gate renamed(Gate gate, std::span<const Signal> images) {
  for (Signal& operand : gate.operands) operand = image_of(operand, images);
  return gate;
}

std::size_t hash_of(const Gate& gate) {
  const auto [a, b, c] = gate.operands;
  const std::uint64_t last = std::uint64_t{c.code()} << 2 | static_cast<unsigned>(gate.op);
  return detail::hash_words(a.code(), b.code(), last) >> 32;
}

template <class Join>
Signal balanced_tree(std::vector<Signal> row, Signal unit, Join join) {
  if (row.empty()) return unit;
  while (row.size() > 1) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i + 1 < row.size(); i += 2) row[kept++] = join(row[i], row[i + 1]);
    if (row.size() % 2 != 0) row[kept++] = row.back();
    row.resize(kept);
  }
  return row.front();
}

}  // namespace

// The slot that holds the gate, or else the empty one where it belongs.
std::size_t NetworkBuilder::slot_of(const Gate& gate) const {
  for (std::size_t slot = hash_of(gate);; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot] == 0 || network_.gate(slots_[slot]) == gate) return slot;
  }
}

Signal NetworkBuilder::find_or_add(const Gate& gate) {
  if (2 * network_.gates.size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    Node node = network_.first_gate();
    for (const Gate& old : network_.gates) {
      // The gates are distinct, so we spare the cache miss of comparing with a slot's gate.
      std::size_t slot = hash_of(old) & (slots_.size() - 1);
      while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
      slots_[slot] = node++;
    }
  }
  Node& node = slots_[slot_of(gate)];
  if (node == 0) {
    network_.gates.push_back(gate);
    node = network_.size() - 1;
  }
  return Signal(node);
}

bool NetworkBuilder::has_parity(Signal a, Signal b) const {
  return slots_[slot_of(parity_gate(a, b))] != 0;
}

Signal NetworkBuilder::conjoin(Signal a, Signal b) {
  if (b < a) std::swap(a, b);
  if (a == kFalse || a == ~b) return kFalse;
  if (a == kTrue || a == b) return b;
  return find_or_add({Op::conjunction, {a, b}});
}

Signal NetworkBuilder::exclusive_or(Signal a, Signal b) {
  if (b < a) std::swap(a, b);
  if (a.is_constant()) return b ^ a.negated();
  if (a.node() == b.node()) return Signal::constant(a != b);
  return find_or_add(parity_gate(a, b)) ^ (a.negated() != b.negated());
}

Signal NetworkBuilder::choose(Signal condition, Signal then, Signal otherwise) {
  if (condition.negated()) return choose(~condition, otherwise, then);
  if (condition == kFalse || then == otherwise) return otherwise;
  if (then.negated()) return ~choose(condition, ~then, ~otherwise);
  if (then == kFalse) return conjoin(~condition, otherwise);
  if (then == condition) return ~conjoin(~condition, ~otherwise);
  if (otherwise == kFalse || otherwise == condition) return conjoin(condition, then);
  if (otherwise == kTrue || otherwise == ~condition) return ~conjoin(condition, ~then);
  if (then == ~otherwise) return exclusive_or(condition, otherwise);
  return find_or_add({Op::choice, {condition, then, otherwise}});
}

// Where two operands differ the third decides. An adder has the parity of one pair anyway.
Signal NetworkBuilder::majority(Signal a, Signal b, Signal c) {
  if (has_parity(a, c)) std::swap(b, c);
  if (!has_parity(a, b) && has_parity(b, c)) std::swap(a, c);
  return choose(exclusive_or(a, b), c, a);
}

Signal NetworkBuilder::conjoin(std::vector<Signal> operands) {
  return balanced_tree(std::move(operands), kTrue,
                       [&](Signal a, Signal b) { return conjoin(a, b); });
}

Signal NetworkBuilder::disjoin(std::vector<Signal> operands) {
  return balanced_tree(std::move(operands), kFalse,
                       [&](Signal a, Signal b) { return disjoin(a, b); });
}

Signal NetworkBuilder::exclusive_or(std::vector<Signal> operands) {
  return balanced_tree(std::move(operands), kFalse,
                       [&](Signal a, Signal b) { return exclusive_or(a, b); });
}

Signal NetworkBuilder::copy(const Gate& gate, std::span<const Signal> images) {
  const auto [a, b, c] = renamed(gate, images).operands;
  if (gate.op == Op::choice) return choose(a, b, c);
  return gate.op == Op::parity ? exclusive_or(a, b) : conjoin(a, b);
}

std::vector<Signal> NetworkBuilder::copy(const Network& other, std::vector<Signal> images) {
  for (const Gate& gate : other.gates) {
    throw_if_stop_requested();
    images.push_back(copy(gate, images));
  }
  return images_of(other.roots, images);
}

std::vector<Signal> NetworkBuilder::copy(const Network& other) {
  return copy(other, identity_images(other.variables));
}

Network NetworkBuilder::finish(std::span<const Signal> roots,
                               std::span<const Latch> latches) const {
  Network result;
  result.variables = network_.variables;
  std::vector<Signal> images = identity_images(network_.variables);
  images.resize(network_.size());
  ConeWalk walk(network_);
  const auto copy_gate = [&](Node node) {
    if (!network_.is_gate(node)) return;
    images[node] = Signal(result.size());
    result.gates.push_back(renamed(network_.gate(node), images));
  };
  for (const Signal root : roots) walk.from(root.node(), copy_gate);
  for (const Latch& latch : latches) walk.from(latch.next.node(), copy_gate);
  result.roots = images_of(roots, images);
  result.latches = images_of(std::vector(latches.begin(), latches.end()), images);
  return result;
}

std::vector<Signal> images_of(std::span<const Signal> signals, std::span<const Signal> images) {
  std::vector<Signal> result(signals.begin(), signals.end());
  for (Signal& signal : result) signal = image_of(signal, images);
  return result;
}

std::vector<Latch> images_of(std::vector<Latch> latches, std::span<const Signal> images) {
  for (Latch& latch : latches) latch.next = image_of(latch.next, images);
  return latches;
}

std::vector<Signal> identity_images(Node variables) {
  std::vector<Signal> images;
  for (Node node = 0; node <= variables; ++node) images.emplace_back(node);
  return images;
}

Network cofactor(const Network& network, std::span<const Signal> roots, const Cube& cube) {
  std::vector<bool> needed(network.size());
  ConeWalk walk(network);
  for (const Signal root : roots) walk.from(root.node(), [&](Node node) { needed[node] = true; });

  NetworkBuilder builder(network.variables);
  std::vector<Signal> images = identity_images(network.variables);
  for (const auto [variable, value] : cube) images[variable] = Signal::constant(value);
  for (const Gate& gate : network.gates) {
    images.push_back(needed[images.size()] ? builder.copy(gate, images) : kFalse);
  }
  return builder.finish(images_of(roots, images));
}

Network with_order(Network network, std::span<const std::uint32_t> order) {
  std::vector<Signal> images = identity_images(network.size() - 1);
  for (Variable level = 1; level <= order.size(); ++level)
    images[order[level - 1] + 1] = Signal(level);
  for (Gate& gate : network.gates) gate = renamed(gate, images);
  network.roots = images_of(network.roots, images);
  for (Latch& latch : network.latches) {
    latch = {images[latch.state].node(), image_of(latch.next, images), latch.reset};
  }
  return network;
}

Network cut_latches(Network network) {
  for (const Latch& latch : std::exchange(network.latches, {})) network.roots.push_back(latch.next);
  return network;
}

std::vector<std::uint32_t> reader_counts(const Network& network) {
  std::vector<std::uint32_t> readers(network.size());
  for (const Gate& gate : network.gates) {
    for (const Signal fanin : gate.fanins()) ++readers[fanin.node()];
  }
  for (const Signal root : network.roots) ++readers[root.node()];
  return readers;
}

Cone cone_of(const Network& network, Signal root) {
  Cone cone;
  ConeWalk(network).from(root.node(), [&](Node node) {
    if (network.is_gate(node)) {
      ++cone.gates;
    } else {
      cone.support.push_back(node);
    }
  });
  std::ranges::sort(cone.support);
  return cone;
}

}  // namespace bddstream::network
