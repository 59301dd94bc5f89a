#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"

namespace bddstream::formula {

inline constexpr std::uint32_t kDeepestNesting = 100'000;
inline constexpr std::uint32_t kLongestRange = 1'000'000;
inline constexpr std::uint32_t kMostOperands = 50'000'000;
inline constexpr std::size_t kLongestName = 4096;

/// `->`, `<->`, `maj` and the filters are parsed into these.
enum class Op : std::uint8_t {
  zero,
  one,
  variable,
  negation,     ///< One operand.
  conjunction,  ///< Any number of operands, as for the next two.
  disjunction,
  parity,
  ite,      ///< Condition, then, else.
  between,  ///< From `least` to `most` operands are true; least <= most <= the operand count.
};

using NodeIndex = std::uint32_t;

struct Node {
  Op op = Op::zero;
  std::uint32_t variable = 0;  ///< An index into Formula::variables.
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  std::uint32_t first_operand = 0;  ///< See Formula::operands().
  std::uint32_t operand_count = 0;
};

struct Variable {
  std::string name;
  Level level = 0;     ///< N for xN. Other names take the lowest free levels as they appear.
  bool named = false;  ///< False for xN.
};

/// Operands come before the nodes that use them. Each variable has one node, which all its uses
/// share; every other node has at most one parent.
struct Formula {
  std::vector<Variable> variables;  ///< In order of appearance, declarations included.
  std::vector<Node> nodes;
  std::vector<NodeIndex> operand_lists;
  NodeIndex root = 0;  ///< The conjunction of all the constraints.

  [[nodiscard]] std::span<const NodeIndex> operands(const Node& node) const {
    return std::span(operand_lists).subspan(node.first_operand, node.operand_count);
  }
};

/// Reads the language of docs/commands/bddexpr.md. Errors read "NAME:LINE:COLUMN: CAUSE".
Formula parse(Input& input);

/// The same for a formula on the command line.
Formula parse(std::string_view text);

}  // namespace bddstream::formula
