#include "libnetwork/lower.hpp"

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/stop.hpp"
#include "libnetwork/tuning.hpp"

namespace bddstream::network {
namespace {

Signal lower_gate(const Net& gate, std::span<const Signal> nets, NetworkBuilder& builder) {
  std::vector<Signal> row;
  for (const auto fanin : gate.fanins) row.push_back(nets[fanin.net] ^ fanin.negated);
  if (gate.kind == Kind::xor_gate) return builder.exclusive_or(std::move(row)) ^ gate.inverted;
  if (gate.kind == Kind::or_gate) return builder.disjoin(std::move(row)) ^ gate.inverted;
  return builder.conjoin(std::move(row)) ^ gate.inverted;
}

/// A function of three variables: bit r is its value in row r, where variable i is bit i of r.
using Table3 = std::uint8_t;
constexpr std::array<Table3, 3> kColumns = {0xAA, 0xCC, 0xF0};

constexpr Table3 flipped(unsigned table, bool flip) {
  return flip ? ~table : table;
}

/// A node as a function of at most three nodes before it.
struct Cut {
  std::array<Node, 3> leaves = {};  // Ascending.
  std::uint8_t size = 0;
  Table3 table = 0;

  [[nodiscard]] std::span<const Node> span() const { return {leaves.data(), size}; }

  /// The same function over the leaves of `wider`, which include these.
  [[nodiscard]] Table3 table_over(const Cut& wider) const {
    unsigned result = 0;
    for (unsigned row = 0; row < 1U << size; ++row) {
      unsigned minterm = (table >> row & 1) != 0 ? 0xFF : 0;
      for (unsigned i = 0; i < size; ++i) {
        const auto column = std::ranges::find(wider.leaves, leaves[i]) - wider.leaves.begin();
        minterm &= flipped(kColumns[column], (row >> i & 1) == 0);
      }
      result |= minterm;
    }
    return result;
  }
};

Cut trivial_cut(Node node) {
  return {{node}, 1, kColumns[0]};
}

std::optional<Cut> merge_cuts(const Gate& gate, const Cut& left, const Cut& right) {
  std::array<Node, 6> all = {};
  const auto size =
      std::ranges::set_union(left.span(), right.span(), all.begin()).out - all.begin();
  if (size > 3) return std::nullopt;
  Cut cut = {{all[0], all[1], all[2]}, static_cast<std::uint8_t>(size), 0};
  const Table3 a = flipped(left.table_over(cut), gate.operands[0].negated());
  const Table3 b = flipped(right.table_over(cut), gate.operands[1].negated());
  cut.table = gate.op == Op::parity ? a ^ b : a & b;
  return cut;
}

/// The smallest cuts of a two-input gate, smallest first.
std::vector<Cut> cuts_of(const Gate& gate, const std::vector<std::vector<Cut>>& cuts) {
  std::vector<Cut> found;
  for (const Cut& left : cuts[gate.operands[0].node()]) {
    for (const Cut& right : cuts[gate.operands[1].node()]) {
      const auto cut = merge_cuts(gate, left, right);
      if (cut && std::ranges::count(found, cut->leaves, &Cut::leaves) == 0) found.push_back(*cut);
    }
  }
  std::ranges::stable_sort(found, {}, &Cut::size);
  found.resize(std::min(found.size(), tuning::kMostCuts));
  return found;
}

/// Best first.
enum class Shape : std::uint8_t { parity2, majority, parity3, multiplexer, other };

/// How to get a function from a shape: operand i is leaf `leaves[i]`, complemented if bit i of
/// `flips` is set. Bit 3 complements the result.
struct Match {
  Shape shape = Shape::other;
  std::array<std::uint8_t, 3> leaves = {0, 1, 2};
  std::uint8_t flips = 0;

  [[nodiscard]] constexpr bool flip(unsigned i) const { return (flips >> i & 1) != 0; }

  [[nodiscard]] constexpr Table3 table() const {
    const Table3 a = flipped(kColumns[leaves[0]], flip(0));
    const Table3 b = flipped(kColumns[leaves[1]], flip(1));
    const Table3 c = flipped(kColumns[leaves[2]], flip(2));
    const std::array tables = {a ^ b, (a & b) | (c & (a | b)), a ^ b ^ c, (a & b) | (~a & c)};
    return flipped(tables[static_cast<unsigned>(shape)], flip(3));
  }

  Signal make(const Cut& cut, std::span<const Signal> images, NetworkBuilder& builder) const {
    const Signal a = images[cut.leaves[leaves[0]]] ^ flip(0);
    const Signal b = images[cut.leaves[leaves[1]]] ^ flip(1);
    const Signal c = images[cut.leaves[leaves[2]]] ^ flip(2);
    if (shape == Shape::majority) return builder.majority(a, b, c) ^ flip(3);
    if (shape == Shape::multiplexer) return builder.choose(a, b, c) ^ flip(3);
    const Signal parity = builder.exclusive_or(a, b) ^ flip(3);
    return shape == Shape::parity2 ? parity : builder.exclusive_or(parity, c);
  }
};

constexpr std::array<Match, 256> kMatches = [] {
  std::array<Match, 256> matches;
  matches.fill({});  // GCC 12 loses the default members of untouched elements when it optimises.
  for (const Shape shape : {Shape::parity2, Shape::majority, Shape::parity3, Shape::multiplexer}) {
    std::array<std::uint8_t, 3> leaves = {0, 1, 2};
    do {
      for (std::uint8_t flips = 0; flips < 16; ++flips) {
        const Match match = {shape, leaves, flips};
        if (matches[match.table()].shape == Shape::other) matches[match.table()] = match;
      }
    } while (std::next_permutation(leaves.begin(), leaves.end()));
  }
  return matches;
}();

/// The root of a missing net is false.
Network two_input_network(const Netlist& netlist, std::span<const std::optional<NetId>> nets,
                          const Cube& fixed) {
  NetworkBuilder builder(netlist.input_count());
  std::vector<Signal> signals;
  for (Node input = 1; input <= netlist.input_count(); ++input) signals.emplace_back(input);
  for (const auto [variable, value] : fixed) signals[variable - 1] = Signal::constant(value);
  for (const auto& gate : netlist.gates()) {
    signals.push_back(lower_gate(gate, signals, builder));
  }
  std::vector<Signal> roots;
  for (const auto net : nets) roots.push_back(net ? signals[*net] : Signal::constant(false));
  return builder.finish(roots);
}

}  // namespace

Network output_network(const Netlist& netlist, std::span<const std::optional<Value>> others) {
  std::vector<std::optional<NetId>> nets;
  for (const Port& port : netlist.outputs()) nets.insert(nets.end(), {port.net, port.dont_care});
  for (const std::optional<Value>& value : others) {
    nets.push_back(value ? std::optional(value->net) : std::nullopt);
    nets.push_back(value ? value->dont_care : std::nullopt);
  }
  return two_input_network(netlist, nets, {});
}

Signal output_difference(NetworkBuilder& builder, std::span<const Signal> first, std::size_t output,
                         std::span<const Signal> second, std::size_t partner) {
  const Signal is_specified = builder.conjoin(~first[2 * output + 1], ~second[2 * partner + 1]);
  return builder.conjoin(builder.exclusive_or(first[2 * output], second[2 * partner]),
                         is_specified);
}

Network with_shapes_recognised(const Network& network) {
  std::vector<std::uint32_t> readers = reader_counts(network);
  NetworkBuilder builder(network.variables);
  std::vector<Signal> images = identity_images(network.variables);
  std::vector<std::vector<Cut>> cuts;
  for (Node node = 0; node <= network.variables; ++node) cuts.push_back({trivial_cut(node)});
  for (const Gate& gate : network.gates) {
    throw_if_stop_requested();
    assert(gate.op != Op::choice);  // Cuts are merged for two operands only.
    std::vector<Cut> own = cuts_of(gate, cuts);
    const Cut best = std::ranges::min(own, {}, [](Cut cut) { return kMatches[cut.table].shape; });
    const Match& match = kMatches[best.table];
    const bool keep = gate.op == Op::parity || match.shape == Shape::other;
    own.push_back(trivial_cut(static_cast<Node>(images.size())));
    cuts.push_back(std::move(own));
    images.push_back(keep ? builder.copy(gate, images) : match.make(best, images, builder));
    for (const Signal fanin : gate.fanins()) {
      if (--readers[fanin.node()] == 0) cuts[fanin.node()] = std::vector<Cut>();
    }
  }
  return builder.finish(images_of(network.roots, images));
}

Network lower(const Netlist& netlist, std::span<const NetId> nets, const Cube& fixed) {
  const Phase phase("simplifying the circuit");
  const std::vector<std::optional<NetId>> roots(nets.begin(), nets.end());
  return with_shapes_recognised(two_input_network(netlist, roots, fixed));
}

}  // namespace bddstream::network
