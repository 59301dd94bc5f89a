#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace bddstream::network {

/// Node 0 is false, nodes 1 to Network::variables are the variables, and the gates follow.
using Node = std::uint32_t;

/// Variables are numbered from 1, as their nodes are.
using Variable = std::uint32_t;

/// A node or its complement.
class Signal {
 public:
  constexpr Signal() = default;
  constexpr explicit Signal(Node node, bool negated = false)
      : code_(node << 1 | (negated ? 1 : 0)) {}
  static constexpr Signal constant(bool value) { return Signal(0, value); }

  [[nodiscard]] constexpr Node node() const { return code_ >> 1; }
  [[nodiscard]] constexpr bool negated() const { return (code_ & 1) != 0; }
  [[nodiscard]] constexpr bool is_constant() const { return node() == 0; }
  [[nodiscard]] constexpr std::uint32_t code() const { return code_; }

  constexpr Signal operator^(bool flip) const { return Signal(node(), negated() != flip); }
  constexpr Signal operator~() const { return *this ^ true; }
  bool operator==(const Signal&) const = default;
  constexpr bool operator<(Signal other) const { return code_ < other.code_; }

 private:
  std::uint32_t code_ = 0;
};

/// a & b, a ^ b and ite(a, b, c): what a BDD package does in one pass.
enum class Op : std::uint8_t { conjunction, parity, choice };

struct Gate {
  Op op = Op::conjunction;
  std::array<Signal, 3> operands;

  [[nodiscard]] std::span<const Signal> fanins() const {
    return {operands.data(), op == Op::choice ? 3U : 2U};
  }

  /// The same function as ite(a, b, c). The third operand of a conjunction is false.
  [[nodiscard]] std::array<Signal, 3> as_choice() const {
    const auto [a, b, c] = operands;
    const bool is_parity = op == Op::parity;
    return {a, b ^ is_parity, is_parity ? b : c};
  }

  bool operator==(const Gate&) const = default;
};

/// A variable that holds, at each step, the value that `next` had at the step before.
struct Latch {
  Node state = 0;
  Signal next;
  std::optional<bool> reset;  ///< Without one it may start at either value.
};

/// The form in which every method sees a circuit or a formula: small gates, each after its fanins,
/// and the roots whose functions are wanted. A combinational method takes a latch's state as one
/// more free variable, and ignores the list of latches.
struct Network {
  Node variables = 0;
  std::vector<Gate> gates;
  std::vector<Signal> roots;
  std::vector<Latch> latches = {};

  [[nodiscard]] Node size() const { return first_gate() + static_cast<Node>(gates.size()); }
  [[nodiscard]] Node first_gate() const { return variables + 1; }
  [[nodiscard]] bool is_gate(Node node) const { return node > variables; }
  [[nodiscard]] const Gate& gate(Node node) const { return gates[node - first_gate()]; }
};

/// Makes a network in which constants are propagated and no gate occurs twice.
class NetworkBuilder {
 public:
  explicit NetworkBuilder(Node variables) { network_.variables = variables; }

  Signal conjoin(Signal a, Signal b);
  Signal disjoin(Signal a, Signal b) { return ~conjoin(~a, ~b); }
  Signal exclusive_or(Signal a, Signal b);
  Signal choose(Signal condition, Signal then, Signal otherwise);
  Signal majority(Signal a, Signal b, Signal c);

  /// Any number of operands, as a balanced tree that joins neighbours first.
  Signal conjoin(std::vector<Signal> operands);
  Signal disjoin(std::vector<Signal> operands);
  Signal exclusive_or(std::vector<Signal> operands);

  /// A gate of another network, whose node n is `images[n]` here.
  Signal copy(const Gate& gate, std::span<const Signal> images);

  /// The roots of another network, given the images of its false and its variables.
  std::vector<Signal> copy(const Network& other, std::vector<Signal> images);
  std::vector<Signal> copy(const Network& other);  ///< With the same variables.

  /// All the gates so far, with no roots.
  [[nodiscard]] const Network& network() const { return network_; }

  /// The gates that the roots and the latches need, in the order of a depth-first walk from each in
  /// turn, which keeps few results waiting.
  [[nodiscard]] Network finish(std::span<const Signal> roots,
                               std::span<const Latch> latches = {}) const;

 private:
  [[nodiscard]] std::size_t slot_of(const Gate& gate) const;
  Signal find_or_add(const Gate& gate);
  [[nodiscard]] bool has_parity(Signal a, Signal b) const;

  Network network_;
  std::vector<Node> slots_ = {0, 0};  // The gates, hashed with linear probing; at most half full.
};

inline Signal image_of(Signal signal, std::span<const Signal> images) {
  return images[signal.node()] ^ signal.negated();
}

std::vector<Signal> images_of(std::span<const Signal> signals, std::span<const Signal> images);

/// The latches with the images of their next values.
std::vector<Latch> images_of(std::vector<Latch> latches, std::span<const Signal> images);

/// False and the variables, each as its own image.
std::vector<Signal> identity_images(Node variables);

struct Assignment {
  Variable variable = 0;
  bool value = false;
};

/// A conjunction of literals, from the top level down.
using Cube = std::vector<Assignment>;

/// The network of `roots` alone, with no latches, and with the variables of `cube` fixed.
Network cofactor(const Network& network, std::span<const Signal> roots, const Cube& cube = {});

/// Renames variable order[i] + 1 to i + 1. The gates keep their numbers.
Network with_order(Network network, std::span<const std::uint32_t> order);

/// The same functions with no latches: each one's next state is a further root.
Network cut_latches(Network network);

/// How many times each node is read, by gates and as a root.
std::vector<std::uint32_t> reader_counts(const Network& network);

/// What feeds a signal.
struct Cone {
  std::vector<Variable> support;  ///< Ascending.
  std::size_t gates = 0;
};

Cone cone_of(const Network& network, Signal root);

}  // namespace bddstream::network
