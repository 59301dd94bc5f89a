// Each operation on Function, as libsbdd does it and as libsweep does.

#include "libsweep/kinds/boolean.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "bddstream/error.hpp"
#include "core.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Bdd;
using sbdd::Var;
using sweep::Diagram;

namespace {

/// The callbacks go by reference, so that a small operation allocates nothing for them.
template <class InMemory, class BySweep>
Function perform(std::initializer_list<const Function*> operands, const InMemory& in_memory,
                 const BySweep& by_sweep, std::size_t sweeps = 1) {
  return Core::of(**operands.begin())
      .run({operands, std::cref(in_memory), std::cref(by_sweep), sweeps});
}

std::vector<Level> sorted_levels(const Function& f, std::span<const Var> vars) {
  std::vector<Level> levels;
  for (const Var var : vars) levels.push_back(Core::of(f).memory.level_of(var));
  std::ranges::sort(levels);
  return levels;
}

/// The function of the first `count` operands whose truth table starts at bit 0 of `table`.
Bdd table_in_memory(unsigned table, std::span<const Bdd> operands, const sbdd::Manager& manager) {
  if (operands.empty()) return manager.constant((table & 1) != 0);
  const auto rest = operands.first(operands.size() - 1);
  return ite(operands.back(), table_in_memory(table >> (1U << rest.size()), rest, manager),
             table_in_memory(table, rest, manager));
}

/// Whether a choice is better made in halves. One sweep would pair every state of its two branches,
/// also those that the condition is about to make irrelevant, and could be far larger than the
/// result. That cannot happen if the condition is settled above them.
bool is_wide_choice(const Function& condition, const Function& then, const Function& otherwise) {
  if (then.is_in_memory() || otherwise.is_in_memory() || condition.is_constant()) return false;
  return support_levels(condition).back() >= std::min(then.level(), otherwise.level());
}

/// The condition and the two branches, if `table` lets one operand make a wide choice.
std::optional<std::array<Function, 3>> as_wide_choice(std::uint8_t table,
                                                      std::array<const Function*, 3> operands) {
  constexpr std::array kColumns = {sweep::kFirst, sweep::kSecond, sweep::kThird};
  const auto copies_where = [&](unsigned rows, std::size_t i) -> std::optional<Function> {
    const unsigned differences = (table ^ kColumns[i]) & rows;
    if (operands[i]->is_in_memory() || (differences != 0 && differences != rows)) return {};
    return differences == 0 ? *operands[i] : ~*operands[i];
  };
  std::array<std::size_t, 3> roles = {0, 1, 2};
  do {
    const Function& condition = *operands[roles[0]];
    const auto then = copies_where(kColumns[roles[0]], roles[1]);
    const auto otherwise = copies_where(kColumns[roles[0]] ^ 0xFF, roles[2]);
    if (then && otherwise && is_wide_choice(condition, *then, *otherwise))
      return {{condition, *then, *otherwise}};
  } while (std::next_permutation(roles.begin(), roles.end()));
  return {};
}

}  // namespace

Function Function::operator&(const Function& other) const {
  // The complement of both operands is an OR, whose own complement costs nothing.
  const bool is_nor = negated_ && other.negated_;
  const auto in_memory = [&] {
    const Bdd& f = cell_->bdd;
    const Bdd& g = other.cell_->bdd;
    return is_nor ? f | g : negated_ ? g - f : other.negated_ ? f - g : f & g;
  };
  const auto by_sweep = [&] {
    return apply(sweep::kFirst & sweep::kSecond, Core::diagram(*this), Core::diagram(other)) ^
           is_nor;
  };
  const Function result = perform({this, &other}, in_memory, by_sweep);
  return is_nor ? ~result : result;
}

Function Function::operator^(const Function& other) const {
  return perform(
      {this, &other}, [&] { return Core::bdd(*this) ^ Core::bdd(other); },
      [&] {
        return apply(sweep::kFirst ^ sweep::kSecond, Core::diagram(*this), Core::diagram(other));
      });
}

Function ite(const Function& condition, const Function& then, const Function& otherwise) {
  if (is_wide_choice(condition, then, otherwise)) {
    const Function first = condition & then;
    return first | (otherwise - condition);
  }
  return perform(
      {&condition, &then, &otherwise},
      [&] { return ite(Core::bdd(condition), Core::bdd(then), Core::bdd(otherwise)); },
      [&] {
        return apply(sweep::kIte, Core::diagram(condition), Core::diagram(then),
                     Core::diagram(otherwise));
      });
}

Function apply(std::uint8_t table, const Function& a, const Function& b, const Function& c) {
  if (const auto choice = as_wide_choice(table, {&a, &b, &c}))
    return ite((*choice)[0], (*choice)[1], (*choice)[2]);
  return perform(
      {&a, &b, &c},
      [&] {
        return table_in_memory(table, std::array{Core::bdd(a), Core::bdd(b), Core::bdd(c)},
                               Core::of(a).memory);
      },
      [&] { return apply(table, Core::diagram(a), Core::diagram(b), Core::diagram(c)); });
}

Function restrict(const Function& f, std::span<const sbdd::Literal> fixed) {
  const auto by_sweep = [&] {
    std::map<Level, bool> values;
    for (const auto [var, value] : fixed) {
      if (values.emplace(Core::of(f).memory.level_of(var), value).first->second != value) {
        throw Error("a variable is fixed to both 0 and 1");
      }
    }
    return restrict(Core::diagram(f), std::move(values));
  };
  return perform(
      {&f}, [&] { return restrict(Core::bdd(f), fixed); }, by_sweep);
}

Function restrict(const Function& f, Var var, bool value) {
  const sbdd::Literal literal{var, value};
  return restrict(f, {&literal, 1});
}

Function exists(const Function& f, std::span<const Var> vars) {
  return perform(
      {&f}, [&] { return exists(Core::bdd(f), vars); },
      [&] { return exists(Core::diagram(f), sorted_levels(f, vars)); }, vars.size());
}

Function forall(const Function& f, std::span<const Var> vars) {
  return ~exists(~f, vars);
}

Function and_exists(const Function& f, const Function& g, std::span<const Var> vars) {
  return perform(
      {&f, &g}, [&] { return and_exists(Core::bdd(f), Core::bdd(g), vars); },
      [&] { return and_exists(Core::diagram(f), Core::diagram(g), sorted_levels(f, vars)); },
      vars.size() + 1);
}

Function compose(const Function& f, Var var, const Function& g) {
  return perform(
      {&f, &g}, [&] { return compose(Core::bdd(f), var, Core::bdd(g)); },
      [&] {
        return compose(Core::diagram(f), {{Core::of(f).memory.level_of(var), Core::diagram(g)}});
      });
}

Function compose(const Function& f, std::span<const Function> functions) {
  std::vector<const Function*> operands{&f};
  for (const Function& g : functions) {
    if (!g.empty()) operands.push_back(&g);
  }
  const auto in_memory = [&] {
    std::vector<Bdd> bdds;
    for (const Function& g : functions) bdds.push_back(g.empty() ? Bdd() : Core::bdd(g));
    return compose(Core::bdd(f), bdds);
  };
  const auto by_sweep = [&] {
    const Diagram diagram = Core::diagram(f);
    std::map<Level, Diagram> by_level;
    for (const Level level : diagram.support()) {
      const Var var = Core::of(f).memory.var_at(level);
      if (var < functions.size() && !functions[var].empty()) {
        by_level.emplace(level, Core::diagram(functions[var]));
      }
    }
    return compose(diagram, by_level);
  };
  return Core::of(f).run({operands, in_memory, by_sweep, operands.size() - 1});
}

Function rename(const Function& f, std::span<const Var> vars) {
  sbdd::Manager& memory = Core::of(f).memory;
  const auto targets_of = [&](const Diagram& diagram) {
    std::vector<Level> targets;
    for (const Var var : Core::of(f).variables_of(diagram)) {
      targets.push_back(memory.level_of(var < vars.size() ? vars[var] : var));
    }
    return targets;
  };
  const auto in_memory = [&] {
    std::vector<Bdd> functions(vars.size());
    for (Var var = 0; var < vars.size(); ++var) {
      if (vars[var] != var) functions[var] = memory.variable(vars[var]);
    }
    return compose(Core::bdd(f), functions);
  };
  const auto by_sweep = [&] {
    const Diagram diagram = Core::diagram(f);
    return move_levels(diagram, targets_of(diagram));
  };
  const auto& diagram = Core::cell(f).diagram;
  return perform({&f}, in_memory, by_sweep,
                 diagram ? sweep::moves_for(targets_of(*diagram)) : vars.size());
}

}  // namespace bddstream
