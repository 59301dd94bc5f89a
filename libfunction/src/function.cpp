// What a Function tells of itself.

#include "bddstream/function.hpp"

#include <algorithm>

#include "bddstream/error.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "core.hpp"
#include "libsweep/kinds/boolean.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Bdd;
using sweep::Diagram;

namespace {

/// A walk over the nodes of a function is as quick as it can be once that is in memory.
Function child_of(const Function& f, bool side) {
  Core& core = Core::of(f);
  if (!core.move_in(Core::cell(f))) return restrict(f, f.var(), side);
  const Bdd& bdd = Core::cell(f).bdd;
  const Function child = core.adopt(side ? bdd.high() : bdd.low(), f.size_hint());
  return Core::is_negated(f) ? ~child : child;
}

}  // namespace

bool Function::operator==(const Function& other) const {
  if (cell_ == other.cell_) return empty() || negated_ == other.negated_;
  if (empty() || other.empty() || cell_->core != other.cell_->core) return false;
  if (is_in_memory() && other.is_in_memory()) {
    return cell_->bdd == (negated_ == other.negated_ ? other.cell_->bdd : ~other.cell_->bdd);
  }
  return level() == other.level() && sweep::equal(Core::diagram(*this), Core::diagram(other));
}

std::uint64_t Function::hash() const {
  return empty() ? 0 : cell_->core->signature(*this).value;
}

bool Function::is_false() const {
  return !empty() && (negated_ ? cell_->bdd.is_true() : cell_->bdd.is_false());
}

bool Function::is_true() const {
  return !empty() && (negated_ ? cell_->bdd.is_false() : cell_->bdd.is_true());
}

FunctionManager Function::manager() const {
  return Core::of(*this).manager();
}

Level Function::level() const {
  return is_in_memory() ? cell_->bdd.level() : cell_->diagram->levels.back();
}

sbdd::Var Function::var() const {
  return is_in_memory() ? cell_->bdd.var() : cell_->core->memory.var_at(level());
}

Function Function::low() const {
  return child_of(*this, false);
}

Function Function::high() const {
  return child_of(*this, true);
}

bool Function::is_in_memory() const {
  return !Core::cell(*this).diagram;
}

std::uint64_t Function::size_hint() const {
  return Core::cell(*this).size_hint;
}

std::optional<Bdd> Function::to_bdd() const {
  if (!Core::of(*this).move_in(*cell_)) return {};
  return Core::bdd(*this);
}

std::vector<Level> support_levels(const Function& f) {
  return Core::ask(
      f, [](const Bdd& g) { return support_levels(g); },
      [](const Diagram& g) { return std::vector(g.support().rbegin(), g.support().rend()); });
}

std::vector<sbdd::Var> support(const Function& f) {
  std::vector<sbdd::Var> vars;
  for (const Level level : support_levels(f)) vars.push_back(Core::of(f).memory.var_at(level));
  return vars;
}

mpz_class count(const Function& f) {
  return Core::ask(
      f, [](const Bdd& g) { return count(g); },
      [&](const Diagram& g) { return count(g, Core::of(f).memory.variables()); });
}

std::uint64_t node_count(const Function& f) {
  return Core::cell(f).size_hint = Core::ask(
             f, [](const Bdd& g) -> std::uint64_t { return node_count(g); },
             [](const Diagram& g) { return g.size(); });
}

std::optional<std::vector<sbdd::Literal>> satisfy(const Function& f) {
  if (f.is_in_memory()) return satisfy(Core::bdd(f));
  std::vector<sbdd::Literal> path;
  Core::diagram(f).follow([&](Level level, sweep::Wide low) {
    return path.emplace_back(sbdd::Literal{Core::of(f).memory.var_at(level), low == 0}).value;
  });
  return path;
}

bool evaluate(const Function& f, const std::vector<bool>& values) {
  if (f.is_in_memory()) return evaluate(Core::bdd(f), values);
  return Core::diagram(f).follow([&](Level level, sweep::Wide /*low*/) {
    const sbdd::Var var = Core::of(f).memory.var_at(level);
    if (var >= values.size()) throw Error("variable " + std::to_string(var) + " has no value");
    return values[var];
  });
}

}  // namespace bddstream
