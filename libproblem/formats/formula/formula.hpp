#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "libproblem/network/network.hpp"

namespace bddstream::formula {

inline constexpr std::uint32_t kDeepestNesting = 100'000;
inline constexpr std::uint32_t kLongestRange = 1'000'000;
inline constexpr std::uint32_t kMostOperands = 50'000'000;
inline constexpr std::size_t kLongestName = 4096;

using network::Node;
using network::Signal;

struct Variable {
  std::string name;
  Level level = 0;     ///< N for xN. Other names take the lowest free levels as they appear.
  bool named = false;  ///< False for xN.
};

/// From `least` to `most` operands are true; least <= most <= the number of operands.
struct Sum {
  std::vector<Signal> operands;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
};

enum class Kind : std::uint8_t { constant, variable, sum, conjunction, parity, choice };

/// A gate network whose roots are the constraints. Its inputs are the
/// variables and then the sums, which would take quadratically many gates.
struct Formula {
  std::vector<Variable> variables;  ///< In order of appearance, declarations included.
  std::vector<Sum> sums;
  network::Network network;

  [[nodiscard]] Kind kind(Node node) const;
  [[nodiscard]] std::span<const Signal> fanins(Node node) const;
  [[nodiscard]] const Sum& sum(Node node) const { return sums[node - 1 - variables.size()]; }
};

/// The part of a formula that some roots need, with each tree of AND or XOR gates as one wide gate.
class Cones {
 public:
  Cones(const Formula& formula, std::span<const Signal> roots);

  /// The operands and roots that are this node.
  [[nodiscard]] std::uint32_t readers(Node node) const { return readers_[node]; }

  /// The nodes in the tree below a node that has one reader. It is 0 for a shared node or a leaf.
  [[nodiscard]] std::uint32_t tree_size(Node node) const;

  [[nodiscard]] std::vector<Signal> operands(Node node) const;

 private:
  std::uint32_t visit(Node node);

  const Formula* formula_;
  std::vector<std::uint32_t> readers_;
  std::vector<std::uint32_t> sizes_;
};

/// Reads the language of docs/commands/bddexpr.md. Errors read "NAME:LINE:COLUMN: CAUSE".
Formula parse(Input& input);

/// The same for a formula on the command line.
Formula parse(std::string_view text);

}  // namespace bddstream::formula
