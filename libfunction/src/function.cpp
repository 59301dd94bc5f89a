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
  const sbdd::Branch branch = core.graph.engine().branch(Core::edge(f));
  return core.adopt(side ? branch.high : branch.low, f.size_hint());
}

}  // namespace

Function::Function(const Function& other) noexcept : handle_(other.handle_) {
  if (!empty()) Core::cell(*this).references.fetch_add(1, std::memory_order_relaxed);
}

/// The only holder of a cell has nobody to race with, which spares it the atomic instruction.
void Function::release() noexcept {
  detail::FunctionCell& cell = Core::cell(*this);
  if (cell.references.load(std::memory_order_acquire) == 1 || --cell.references == 0) {
    Core::of(*this).drop(cell);
  }
}

Function Function::operator~() const {
  return Core::with_sign(*this, true);
}

bool Function::operator==(const Function& other) const {
  if (empty() || other.empty() || &Core::cell(*this) == &Core::cell(other)) {
    return handle_ == other.handle_;
  }
  Core& core = Core::of(*this);
  if (&core != &Core::of(other)) return false;
  if (is_in_memory() && other.is_in_memory()) {
    return Core::edge(*this) == Core::edge(other);
  }
  return !is_constant() && !other.is_constant() && core.are_equal(*this, other);
}

std::uint64_t Function::hash() const {
  return empty() ? 0 : Core::of(*this).signature(*this).value;
}

bool Function::is_false() const {
  return !empty() && is_in_memory() && Core::edge(*this) == sbdd::kFalse;
}

bool Function::is_true() const {
  return !empty() && is_in_memory() && Core::edge(*this) == sbdd::kTrue;
}

FunctionManager Function::manager() const {
  return Core::of(*this).manager();
}

Level Function::level() const {
  if (const auto* out = Core::swept(*this)) return out->diagram.levels.back();
  return Core::of(*this).graph.engine().branch(Core::edge(*this)).level;
}

sbdd::Var Function::var() const {
  if (is_constant()) throw Error("a constant has no top variable");
  return Core::of(*this).memory.var_at(level());
}

Function Function::low() const {
  return child_of(*this, false);
}

Function Function::high() const {
  return child_of(*this, true);
}

bool Function::is_in_memory() const {
  return Core::cell(*this).home == detail::Home::memory;
}

std::uint64_t Function::size_hint() const {
  const auto* const out = Core::swept(*this);
  return out != nullptr ? out->diagram.size() : Core::cell(*this).memory.size_hint;
}

std::optional<Bdd> Function::to_bdd() const {
  if (!Core::of(*this).move_in(Core::cell(*this))) return {};
  return Core::bdd(*this);
}

std::vector<Level> support_levels(const Function& f) {
  return Core::ask(
      f, [](const Bdd& g) { return support_levels(g); },
      [](const Diagram& g) { return std::vector(g.support().rbegin(), g.support().rend()); });
}

std::vector<sbdd::Var> support(const Function& f) {
  return Core::of(f).variables_at(support_levels(f));
}

mpz_class count(const Function& f) {
  return Core::ask(
      f, [](const Bdd& g) { return count(g); },
      [&](const Diagram& g) { return count(g, Core::of(f).memory.variables()); });
}

std::uint64_t node_count(const Function& f) {
  return Core::ask(
      f,
      [&](const Bdd& g) -> std::uint64_t { return Core::cell(f).memory.size_hint = node_count(g); },
      [](const Diagram& g) { return g.size(); });
}

std::optional<std::vector<sbdd::Literal>> satisfy(const Function& f) {
  if (Core::swept(f) == nullptr) return satisfy(Core::bdd(f));
  std::vector<sbdd::Literal> path;
  Core::diagram(f).follow([&](Level level, sweep::Wide low) {
    return path.emplace_back(sbdd::Literal{Core::of(f).memory.var_at(level), low == 0}).value;
  });
  return path;
}

bool evaluate(const Function& f, const std::vector<bool>& values) {
  if (Core::swept(f) == nullptr) return evaluate(Core::bdd(f), values);
  return Core::diagram(f).follow([&](Level level, sweep::Wide /*low*/) {
    const sbdd::Var var = Core::of(f).memory.var_at(level);
    if (var >= values.size()) throw Error("variable " + std::to_string(var) + " has no value");
    return values[var];
  });
}

}  // namespace bddstream
