// Each operation on Function, as libsbdd does it and as libsweep does.

#include "libsweep/kinds/boolean.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "bddstream/error.hpp"
#include "perform.hpp"
#include "tuning.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Bdd;
using sbdd::Engine;
using sbdd::Var;
using sweep::Diagram;

namespace {

using detail::perform;
using detail::function_tuning::kManySweeps;

/// The AND of the two functions, each complemented first if it says so.
Function conjoin(const Function& f, bool is_f_negated, const Function& g, bool is_g_negated) {
  const auto in_memory = [&](Engine& engine) {
    return engine.ite(Core::edge(f) ^ sbdd::Edge{is_f_negated},
                      Core::edge(g) ^ sbdd::Edge{is_g_negated}, sbdd::kFalse);
  };
  return perform({&f, &g}, in_memory, [&] {
    return apply(sweep::kFirst & sweep::kSecond, Core::diagram(f) ^ is_f_negated,
                 Core::diagram(g) ^ is_g_negated);
  });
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
  if (Core::swept(then) == nullptr || Core::swept(otherwise) == nullptr) return false;
  if (condition.is_constant()) return false;
  return support_levels(condition).back() >= std::min(then.level(), otherwise.level());
}

/// The condition and the two branches, if `table` lets one operand make a wide choice.
std::optional<std::array<Function, 3>> as_wide_choice(std::uint8_t table,
                                                      std::array<const Function*, 3> operands) {
  if (std::ranges::count_if(operands, &Function::is_in_memory) >= 2) return {};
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
  return conjoin(*this, false, other, false);
}

Function Function::operator|(const Function& other) const {
  return Core::with_sign(conjoin(*this, true, other, true), true);
}

Function Function::operator-(const Function& other) const {
  return conjoin(*this, false, other, true);
}

Function Function::operator^(const Function& other) const {
  return perform(
      {this, &other},
      [&](Engine& engine) {
        return engine.ite(Core::edge(*this), Core::edge(other) ^ 1, Core::edge(other));
      },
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
      [&](Engine& engine) {
        return engine.ite(Core::edge(condition), Core::edge(then), Core::edge(otherwise));
      },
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
  if (operands.size() == 2) return compose(f, operands[1] - functions.data(), *operands[1]);
  const auto in_memory = [&] {
    std::vector<Bdd> bdds;
    for (const Function& g : functions) bdds.push_back(g.empty() ? Bdd() : Core::bdd(g));
    return Core::of(f).graph.edge(compose(Core::bdd(f), bdds));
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
  const std::size_t sweeps = operands.size() - 1;
  return Core::of(f).run(
      {operands, std::cref(in_memory), std::cref(by_sweep), sweeps, sweeps > kManySweeps});
}

Function rename(const Function& f, std::span<const Var> vars) {
  Core& core = Core::of(f);
  const auto targets_of = [&](const Diagram& diagram) {
    return core.levels_of(core.variables_at(diagram.support()), vars);
  };
  const auto in_memory = [&](Engine&) { return core.graph.rename(Core::edge(f), vars); };
  const auto by_sweep = [&] {
    const Diagram diagram = Core::diagram(f);
    return move_levels(diagram, targets_of(diagram));
  };
  const auto* const out = Core::swept(f);
  const std::size_t sweeps =
      out != nullptr ? sweep::moves_for(targets_of(out->diagram)) : vars.size();
  return perform({&f}, in_memory, by_sweep, sweeps, sweeps > kManySweeps);
}

}  // namespace bddstream
