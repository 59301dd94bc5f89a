#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "libformats/formula/linear.hpp"
#include "libnetwork/network.hpp"
#include "libnetwork/sum.hpp"

namespace bddstream::formula {

inline constexpr std::uint32_t kDeepestNesting = 100'000;
inline constexpr std::uint32_t kLongestRange = 1'000'000;
inline constexpr std::uint32_t kMostOperands = 50'000'000;
inline constexpr std::size_t kLongestName = 4096;

/// With more terms than this, the partial sums of a product are too many to go through.
inline constexpr std::size_t kLongProduct = 24;

using network::Node;
using network::Signal;

struct Variable {
  std::string name;
  Level level = 0;     ///< N for xN. Other names take the lowest free levels as they appear.
  bool named = false;  ///< False for xN.

  /// It occurs only under quantifiers that bind it, so it is no variable of the result. It has no
  /// level of its own: in the order it comes after `level`, near where it is first used.
  bool bound = false;
};

/// The body holds for some values of the variables. `forall` is its dual.
struct Quantifier {
  std::vector<Node> variables;
  Signal body;
};

enum class Kind : std::uint8_t { constant, variable, sum, exists, conjunction, parity, choice };

/// A gate network whose roots are the constraints. Its inputs are the variables, and then the sums
/// and the quantifiers, which would take far too many gates. A definition is a shared node.
struct Formula {
  std::vector<Variable> variables;  ///< In order of appearance, declarations included.
  std::vector<network::Sum> sums;
  std::vector<Quantifier> quantifiers;
  network::Network network;
  std::uint64_t length = 0;  ///< Operands and operators, with ranges written out.

  /// Whether some sum is a product, a minimum or the like, written out in over kLongProduct terms.
  bool has_long_products = false;

  /// What parse_number() reads in the place of constraints. An operation comes after its operands.
  std::optional<Linear> number;
  std::vector<Operation> operations;

  /// Counts range over the levels down to this one.
  [[nodiscard]] Level deepest_level() const;
  /// The places of all variables in the order of their levels, bound ones included.
  [[nodiscard]] std::vector<std::uint32_t> variables_from_top() const;
  /// The count and the names of the variables that are not bound.
  [[nodiscard]] Header header() const;

  [[nodiscard]] Kind kind(Node node) const;
  [[nodiscard]] std::span<const Signal> fanins(Node node) const;
  [[nodiscard]] const network::Sum& sum(Node node) const {
    return sums[node - 1 - variables.size()];
  }
  [[nodiscard]] const Quantifier& quantifier(Node node) const {
    return quantifiers[node - 1 - variables.size() - sums.size()];
  }
};

/// The part of a formula that some roots need, with each tree of AND or XOR gates as one wide gate.
class Cones {
 public:
  Cones(const Formula& formula, std::span<const Signal> roots);

  /// The operands and roots that are this node.
  [[nodiscard]] std::uint32_t readers(Node node) const { return readers_[node]; }

  /// The nodes in the tree below a node that has one reader. It is 0 for a shared node or a leaf.
  [[nodiscard]] std::uint32_t tree_size(Node node) const;

  /// Those of a quantifier are the conjuncts of its body.
  [[nodiscard]] std::vector<Signal> operands(Node node) const;

  /// How many gates deep own_definition() looks: a majority or a multiplexer, spelled out.
  static constexpr unsigned kNearGates = 4;

  /// A shared node that holds most of what is below `node`, and that only gates near it read, as
  /// `c := a & b | a & last | b & last` reads `last`. It is 0 if there is none.
  [[nodiscard]] Node own_definition(Node node) const;

  /// The ways from `from` to `to` through up to `gates` gates, which are unshared but for the
  /// first.
  [[nodiscard]] std::uint32_t paths(Node from, Node to, unsigned gates) const;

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

/// Reads one number, after any declarations and definitions.
Formula parse_number(Input& input);

}  // namespace bddstream::formula
