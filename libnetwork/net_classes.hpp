#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libnetwork/simulation.hpp"

namespace bddstream::network {

/// Sorts nodes into candidate equivalence classes: those that no simulated pattern has told apart,
/// up to complement. It keeps a hash of each node's values, so its memory does not grow with the
/// patterns.
class NetClasses {
 public:
  /// Starts from simulate_rounds(), with no node in any class.
  NetClasses(const Network& network, const Counterexamples& counterexamples);

  /// Splits the classes by further patterns: a block for each variable.
  void refine(std::span<const Block> variables);

  /// Makes the node a member of its class.
  void add(Node node);

  /// The members that the node may equal, each with the sign that it then needs, newest first.
  [[nodiscard]] std::vector<Signal> candidates(Node node) const;

 private:
  static constexpr Node kNone = UINT32_MAX;

  void hash(std::span<const Block> values);
  [[nodiscard]] std::size_t bucket(Node node) const;
  void link(Node node);

  const Network& network_;
  std::vector<bool> signs_;                // The value under the very first pattern.
  std::vector<std::uint64_t> signatures_;  // Of the node or its complement: the one false there.
  std::vector<Node> members_;
  std::vector<Node> newest_;  // These two are a chained hash table of the members.
  std::vector<Node> older_;
};

}  // namespace bddstream::network
