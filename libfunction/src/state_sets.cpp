#include "bddstream/state_sets.hpp"

#include <algorithm>
#include <iterator>
#include <string>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "perform.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Var;

namespace {

void check_declared(const Function& f, const VariableSet& vars) {
  if (!vars.empty()) static_cast<void>(Core::of(f).memory.level_of(vars.end()[-1]));
}

/// The levels that have the same value in every solution of `f`, which must have one. All nodes of
/// such a level have a constant on the same side, so a scan rules out most levels without a sweep.
std::map<Level, bool> forced_levels(const sweep::Diagram& f) {
  const sweep::LevelFile& file = *f.file;
  std::map<Level, bool> forced;
  for (sweep::LevelIndex level = 1; level < file.levels(); ++level) {
    std::array<bool, 2> is_constant{true, true};
    file.for_each_node(level, [&](const sweep::Node<sweep::Wide>& node) {
      for (const bool side : {false, true}) is_constant[side] &= node[side] <= 1;
    });
    for (const bool side : {false, true}) {
      if (is_constant[side]&& restrict(f, {{f.levels[level], side}}).root == 0) {
        forced[f.levels[level]] = !side;
      }
    }
  }
  return forced;
}

}  // namespace

VariableSet::VariableSet(std::vector<Var> vars) : vars_(std::move(vars)) {
  detail::sort_unique(vars_);
}

VariableSet VariableSet::operator|(const VariableSet& other) const {
  VariableSet result;
  std::ranges::set_union(vars_, other.vars_, std::back_inserter(result.vars_));
  return result;
}

VariableSet VariableSet::operator&(const VariableSet& other) const {
  return *this - (*this - other);
}

VariableSet VariableSet::operator-(const VariableSet& other) const {
  VariableSet result;
  std::ranges::set_difference(vars_, other.vars_, std::back_inserter(result.vars_));
  return result;
}

bool VariableSet::contains(Var var) const {
  return std::ranges::binary_search(vars_, var);
}

Renaming::Renaming(std::span<const Pair> pairs) {
  std::vector<bool> is_given;
  for (const auto& [from, to] : pairs) {
    if (from >= kMaxLevel) throw Error("no manager has a variable " + std::to_string(from));
    while (targets_.size() <= from) targets_.push_back(targets_.size());
    is_given.resize(targets_.size());
    if (is_given[from] && targets_[from] != to) {
      throw Error("variable " + std::to_string(from) + " is renamed to two different variables");
    }
    is_given[from] = true;
    targets_[from] = to;
  }
}

StateVariables::StateVariables(std::span<const Renaming::Pair> pairs) : to_next_(pairs) {
  std::vector<Var> current;
  std::vector<Var> next;
  std::vector<Renaming::Pair> back;
  for (const auto& [var, copy] : pairs) {
    current.push_back(var);
    next.push_back(copy);
    back.emplace_back(copy, var);
  }
  current_ = VariableSet(std::move(current));
  next_ = VariableSet(std::move(next));
  if ((current_ | next_).size() != 2 * pairs.size()) {
    throw Error("a variable comes twice among the state variables and their copies");
  }
  to_current_ = Renaming(back);
}

Function image(const Function& states, const Function& relation, const StateVariables& vars) {
  return vars.to_current()(and_exists(states, relation, vars.current()));
}

Function preimage(const Function& states, const Function& relation, const StateVariables& vars) {
  return and_exists(vars.to_next()(states), relation, vars.next());
}

mpz_class count(const Function& f, const VariableSet& vars) {
  check_declared(f, vars);
  for (const Var var : support(f)) {
    if (vars.contains(var)) continue;
    throw Error("the function depends on variable " + std::to_string(var) +
                ", which is not among those to count over");
  }
  return count(f) >> (Core::of(f).memory.variables() - vars.size());
}

std::optional<std::vector<sbdd::Literal>> pick(const Function& f, const VariableSet& vars) {
  check_declared(f, vars);
  const auto path = satisfy(f);
  if (!path) return {};
  std::vector<sbdd::Literal> values;
  values.reserve(vars.size());
  for (const Var var : vars) values.push_back({var, false});
  for (const auto [var, value] : *path) {
    if (!value) continue;
    const auto place = std::ranges::lower_bound(values, var, {}, &sbdd::Literal::var);
    if (place != values.end() && place->var == var) place->value = true;
  }
  return values;
}

Function pick_cube(const Function& f, const VariableSet& vars) {
  const auto values = pick(f, vars);
  return values ? f.manager().cube(*values) : f;
}

Function simplify(const Function& f, const Function& care) {
  const auto by_sweep = [&] {
    const sweep::Diagram whole = Core::diagram(f);
    return care.is_false() ? whole : restrict(whole, forced_levels(Core::diagram(care)));
  };
  const Function result = detail::perform(
      {&f, &care}, [&] { return simplify(Core::bdd(f), Core::bdd(care)); }, by_sweep,
      /*sweeps=*/1, /*prefers_memory=*/true);
  return node_count(result) <= node_count(f) ? result : f;
}

}  // namespace bddstream
