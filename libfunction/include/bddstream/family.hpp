#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "bddstream/input.hpp"
#include "bddstream/output.hpp"
#include "bddstream/wide_float.hpp"

namespace bddstream {

namespace detail {
class FamilyCore;
struct FamilyCell;
}  // namespace detail

/// A set of a FunctionManager's variables. Those that the library returns ascend.
using ItemSet = std::vector<sbdd::Var>;

/// A family of sets of a FunctionManager's variables, as a value that is cheap to copy. It is a
/// zero-suppressed diagram (Minato, DAC 1993), in which the variables are ordered by their numbers
/// whatever the manager's order is. A small family lives in a shared table in memory. A large one
/// moves by itself to levels that are swept, and those go to disk when the budget runs short.
///
/// An operation may throw Stopped, or Error if the disk fails. Every Family then still holds its
/// sets. One thread at a time may use the families and functions of one manager.
class Family {
 public:
  /// No family yet. It can be assigned, compared and tested with empty(); other uses throw.
  Family() = default;
  /// The sets may come in any order, and so may their variables. Repeats are ignored.
  Family(const FunctionManager& manager, std::vector<ItemSet> sets);
  /// For each solution of `f` over all the manager's variables, the set of those that are 1.
  explicit Family(const Function& f);
  /// All sets of the manager's present variables.
  static Family power_set(const FunctionManager& manager);

  bool operator==(const Family& other) const;

  /// Whether it was made by Family(). has_sets() tells whether a family has members.
  [[nodiscard]] bool empty() const { return cell_ == nullptr; }
  [[nodiscard]] bool has_sets() const;
  [[nodiscard]] bool contains(ItemSet set) const;
  [[nodiscard]] FunctionManager manager() const;
  /// Whether it is in the shared table at present.
  [[nodiscard]] bool is_in_memory() const;

  Family operator|(const Family& other) const;
  Family operator&(const Family& other) const;
  Family operator-(const Family& other) const;
  Family operator^(const Family& other) const;
  /// The sets of the manager's variables that are not members.
  Family operator~() const { return power_set(manager()) - *this; }
  Family& operator|=(const Family& other) { return *this = *this | other; }
  Family& operator&=(const Family& other) { return *this = *this & other; }
  Family& operator-=(const Family& other) { return *this = *this - other; }
  Family& operator^=(const Family& other) { return *this = *this ^ other; }

 private:
  friend class detail::FamilyCore;

  std::shared_ptr<detail::FamilyCell> cell_;
};

/// The function whose solutions, over all the manager's variables, are the sets.
Function to_function(const Family& f);

/// The union of each set of `f` with each set of `g`.
Family join(const Family& f, const Family& g);
/// The intersection of each set of `f` with each set of `g`.
Family meet(const Family& f, const Family& g);
/// The sets that share no variable with any set of `g`, and whose union with each is in `f`. Throws
/// if `g` has no sets.
Family quotient(const Family& f, const Family& g);
/// f - join(g, quotient(f, g)).
Family remainder(const Family& f, const Family& g);

/// The sets of `f` that contain some set of `g`, and those that contain none.
Family supersets(const Family& f, const Family& g);
Family non_supersets(const Family& f, const Family& g);
/// The sets of `f` that are contained in some set of `g`, and those that are in none.
Family subsets(const Family& f, const Family& g);
Family non_subsets(const Family& f, const Family& g);

/// The sets that contain no other, and those that no other contains.
Family minimal(const Family& f);
Family maximal(const Family& f);
/// All sets of the manager's variables that share a variable with each set of `f`.
Family hitting_sets(const Family& f);
/// Each set is replaced by the manager's variables that it lacks.
Family complement_each(const Family& f);

/// The sets that have the variable, and those that lack it.
Family including(const Family& f, sbdd::Var var);
Family excluding(const Family& f, sbdd::Var var);
/// Puts the variable into each set, takes it out of each, or does whichever changes the set.
Family add_to_each(const Family& f, sbdd::Var var);
Family remove_from_each(const Family& f, sbdd::Var var);
Family flip_in_each(const Family& f, sbdd::Var var);

/// The sets of `least` to `most` variables, both included.
Family with_size(const Family& f, std::uint64_t least, std::uint64_t most);
/// The sets whose cost is within a bound. `costs` has a finite number for each of the manager's
/// variables. Sums are taken in floating point, which is exact for whole numbers below 2^53.
Family cost_at_most(const Family& f, std::span<const double> costs, double bound);
Family cost_at_least(const Family& f, std::span<const double> costs, double bound);

mpz_class count(const Family& f);
/// How many sets have 0, 1, 2... variables, up to the most that any has.
std::vector<mpz_class> count_by_size(const Family& f);
/// The chance that a random set is a member, where it has each variable v with chances[v].
WideFloat probability(const Family& f, std::span<const double> chances);
std::uint64_t node_count(const Family& f);

/// Gives the next set at each call, and nothing after the last.
using SetSequence = std::function<std::optional<ItemSet>()>;

/// Every set. Of two, the first is the one that has the lowest variable in which they differ.
SetSequence all_sets(const Family& f);
/// At most `most` sets, the cheapest first. It keeps the sets that it has given, and the branches
/// that may lead to the rest.
SetSequence cheapest_sets(const Family& f, std::span<const double> costs,
                          std::uint64_t most = UINT64_MAX);

/// Random access to the sets, in the order of all_sets(). Making one visits every node.
class SetIndex {
 public:
  explicit SetIndex(const Family& f);

  [[nodiscard]] const mpz_class& size() const;
  /// Throws unless `rank` is from 0 to size() - 1.
  [[nodiscard]] ItemSet at(mpz_class rank) const;
  /// Each set is equally likely. Throws if there is none.
  [[nodiscard]] ItemSet sample(gmp_randclass& random) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Graphillion's file format: a line `ID VARIABLE LOW HIGH` for each node, children first, and then
/// a full stop. Variables count from 1, and the terminals are B and T.
void write_graphillion(const Family& f, Output& output);
/// Throws if the file has a variable that the manager lacks.
Family read_graphillion(const FunctionManager& manager, Input input);

}  // namespace bddstream
