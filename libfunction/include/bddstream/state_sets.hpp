#pragma once

#include <gmpxx.h>

#include <initializer_list>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/function.hpp"

// Functions as sets of states and as transition relations. The classes here hold only the numbers
// of variables, so they stay valid when the order changes, and serve any manager.
namespace bddstream {

/// A set of variables. It can be passed to exists, forall and and_exists.
class VariableSet {
 public:
  VariableSet() = default;
  /// The variables may come in any order, and more than once.
  explicit VariableSet(std::vector<sbdd::Var> vars);
  VariableSet(std::initializer_list<sbdd::Var> vars) : VariableSet(std::vector(vars)) {}

  bool operator==(const VariableSet&) const = default;
  VariableSet operator|(const VariableSet& other) const;
  VariableSet operator&(const VariableSet& other) const;
  VariableSet operator-(const VariableSet& other) const;

  [[nodiscard]] bool contains(sbdd::Var var) const;
  [[nodiscard]] std::size_t size() const { return vars_.size(); }
  [[nodiscard]] bool empty() const { return vars_.empty(); }
  /// By ascending number.
  [[nodiscard]] auto begin() const { return vars_.begin(); }
  [[nodiscard]] auto end() const { return vars_.end(); }

 private:
  std::vector<sbdd::Var> vars_;
};

/// Replaces variables by other variables, all at once.
class Renaming {
 public:
  using Pair = std::pair<sbdd::Var, sbdd::Var>;

  Renaming() = default;
  /// The first of each pair becomes the second. Throws if a variable gets two different new names.
  explicit Renaming(std::span<const Pair> pairs);
  Renaming(std::initializer_list<Pair> pairs) : Renaming(std::span<const Pair>(pairs)) {}

  Function operator()(const Function& f) const { return rename(f, targets_); }

 private:
  std::vector<sbdd::Var> targets_;
};

/// The variables of a state, each with its copy for the next state. Work is quickest if each copy
/// is next to its variable in the order.
class StateVariables {
 public:
  /// Pairs of a variable and its copy. Throws if any variable comes twice.
  explicit StateVariables(std::span<const Renaming::Pair> pairs);
  StateVariables(std::initializer_list<Renaming::Pair> pairs)
      : StateVariables(std::span<const Renaming::Pair>(pairs)) {}

  [[nodiscard]] const VariableSet& current() const { return current_; }
  [[nodiscard]] const VariableSet& next() const { return next_; }
  [[nodiscard]] const Renaming& to_next() const { return to_next_; }
  [[nodiscard]] const Renaming& to_current() const { return to_current_; }

 private:
  VariableSet current_;
  VariableSet next_;
  Renaming to_next_;
  Renaming to_current_;
};

/// The states that one step of `relation` leads to from `states`. Both sets are over the current
/// variables. A variable that is not among `vars` keeps its value, so a relation that changes a few
/// variables needs only those.
Function image(const Function& states, const Function& relation, const StateVariables& vars);
/// The states from which one step leads into `states`.
Function preimage(const Function& states, const Function& relation, const StateVariables& vars);

/// How many assignments to `vars` satisfy `f`. Throws if `f` depends on another variable.
mpz_class count(const Function& f, const VariableSet& vars);

/// The values of `vars`, by ascending number, in the least solution of `f` in the present order.
/// Nothing if `f` is false. It may depend on other variables too.
std::optional<std::vector<sbdd::Literal>> pick(const Function& f, const VariableSet& vars);
/// The same as a function, which is false if `f` is.
Function pick_cube(const Function& f, const VariableSet& vars);

/// A function that agrees with `f` wherever `care` is true, has no other variables, and has no more
/// nodes. It is Coudert and Madre's restrict, which needs both operands in memory. If they do not
/// fit there, only the variables that `care` forces are taken out of `f`.
Function simplify(const Function& f, const Function& care);

}  // namespace bddstream
