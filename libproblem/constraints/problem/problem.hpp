#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bddstream/detail/lists.hpp"
#include "bddstream/header.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream {
class Function;
class FunctionManager;
}  // namespace bddstream

namespace bddstream::solve {

/// Variables count from 0, from the top down.
using Var = std::uint32_t;

/// "This variable has this value": twice the variable, plus the value. `lit ^ 1` is its negation.
using Lit = std::uint32_t;

constexpr Lit literal(Var var, bool value) {
  return 2 * var + static_cast<Lit>(value);
}
constexpr Var var_of(Lit lit) {
  return lit / 2;
}
constexpr bool value_of(Lit lit) {
  return lit % 2 != 0;
}

/// In place of a level: the variable is projected away.
inline constexpr Level kHidden = 0;

/// A cardinality constraint: at least `least` of the literals hold. A clause has 1 there, and "at
/// most k of n" is "at least n - k" of the negations. The literals are ascending, and of different
/// variables.
struct Cardinality {
  std::uint32_t least;
  std::span<const Lit> literals;
};

/// The exclusive OR of the variables, which are ascending, is `odd`.
struct Parity {
  std::vector<Var> vars;
  bool odd;

  /// The same constraint as literals, an odd number of which hold. There must be a variable.
  [[nodiscard]] std::vector<Lit> literals() const;
};

/// A constraint that can be built in any order, from the functions of its operands.
struct Relation {
  using Build = std::function<sbdd::Bdd(const sbdd::Manager&, std::span<const sbdd::Bdd>)>;

  std::vector<Lit> operands;
  Build build;
};

/// A conjunction of constraints. It can be reordered only while it has no functions. The methods
/// need its parities and relations turned into functions first.
class Problem {
 public:
  /// Each variable's level in the output, or kHidden. While the order is still open they are only
  /// labels, which move with their variables.
  std::vector<Level> levels;

  /// These belong to one manager, which has every variable in the problem's order. In a function's
  /// support, hidden variables are below all others.
  std::vector<sbdd::Bdd> functions;

  std::vector<Parity> parities;
  std::vector<Relation> relations;

  /// This is set if some function had to be cut into pieces. It builds the whole problem, without
  /// the hidden variables that join the pieces.
  std::function<Function(const FunctionManager&)> whole;

  Problem() = default;
  explicit Problem(std::vector<Level> variable_levels) : levels(std::move(variable_levels)) {}

  [[nodiscard]] Var variables() const { return levels.size(); }
  [[nodiscard]] std::size_t cardinalities() const { return least_.size(); }
  [[nodiscard]] std::size_t literals() const { return literals_.total_items(); }
  [[nodiscard]] Cardinality cardinality(std::size_t index) const {
    return {least_[index], literals_[index]};
  }

  /// Takes repeated and opposite literals too.
  void add_clause(std::vector<Lit> literals);

  /// The literals must be of different variables.
  void add_at_least(std::uint32_t least, std::vector<Lit> literals);

  /// From `least` to `most` of the literals hold, which must be of different variables.
  void add_between(std::uint32_t least, std::uint32_t most, std::vector<Lit> literals);

  /// An odd number of the literals hold. They may repeat.
  void add_parity(std::vector<Lit> literals);

  /// The operands may repeat.
  void add_relation(std::vector<Lit> operands, Relation::Build build);

  /// Adds `function`, as clauses if it is only a few, since those propagate.
  void add_function(const sbdd::Bdd& function);

  /// The function that is the whole problem, if there is one that can be written as it is.
  [[nodiscard]] const sbdd::Bdd* sole_function() const;

  /// The manager of the functions, or a new one.
  [[nodiscard]] sbdd::Manager manager() const;

  /// The variables of each cardinality constraint, parity, relation and function, in that order,
  /// each ascending.
  [[nodiscard]] detail::Lists<Var> scopes() const;

  /// Adds the constraint of `other` that has this index in its scopes(), and is no function, with
  /// the literal images[v] in the place of each variable v. A clause's images may repeat, and those
  /// of any other cardinality constraint may not.
  void add_image(const Problem& other, std::size_t index, std::span<const Lit> images);

  /// How many constraints there are other than functions.
  [[nodiscard]] std::size_t movable() const {
    return cardinalities() + parities.size() + relations.size();
  }

  /// The same problem without its clauses.
  [[nodiscard]] Problem without_clauses() const;

  /// For each variable, whether some constraint mentions it.
  [[nodiscard]] std::vector<bool> mentioned() const;

  /// The variables that are mentioned and not hidden, ascending.
  [[nodiscard]] std::vector<Var> shown_variables() const;

  /// A hash that is the same on every machine.
  [[nodiscard]] std::uint64_t fingerprint() const;

 private:
  std::vector<std::uint32_t> least_;
  detail::Lists<Lit> literals_;
};

/// The same function, with every variable that unit propagation settles in a unit clause of its own
/// and in no other cardinality constraint or parity.
Problem simplify(const Problem& problem);

/// The same function, with its parities and relations as functions.
Problem with_functions(Problem problem);

/// Like with_functions(), but first moves the hidden variables to the bottom, as the search needs.
Problem for_search(const Problem& problem);

/// A problem without functions, with its variable order[i] renamed to i. `order` has them all.
Problem reorder(const Problem& problem, std::span<const Var> order);

sbdd::Bdd function_of(const sbdd::Manager& manager, Lit lit);

/// A function as a plain graph, children first, after the entries for false and true.
struct FlatGraph {
  struct Node {
    Var var;
    std::uint32_t child[2];
  };
  static constexpr Var kLeaf = UINT32_MAX;

  /// Node::var is the place in the manager's order, from 0.
  explicit FlatGraph(const sbdd::Bdd& function);
  explicit FlatGraph(std::span<const Node> up_to_root)
      : nodes(up_to_root.begin(), up_to_root.end()), root(nodes.size() - 1) {}

  /// The function in `below`'s manager, with vars[v] for each variable v and `below` for true. It
  /// takes linear time if the variables keep their order and lie above `below`.
  [[nodiscard]] sbdd::Bdd stacked_on(const sbdd::Bdd& below, std::span<const Var> vars) const;

  std::vector<Node> nodes;
  std::uint32_t root;
};

/// The hash of fingerprints and of the seeds of estimates. Slices record it and are cut by it, so
/// unlike the mixer of the tables it must never change.
constexpr std::uint64_t stable_hash(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 29;
}

}  // namespace bddstream::solve
