#include "bddstream/sbdd/bdd.hpp"

#include <algorithm>

#include "bddstream/error.hpp"
#include "core.hpp"

namespace bddstream::sbdd {
namespace {

Branch branch_of(const Bdd& f) {
  const Core& core = Core::of(f);
  return core.engine().branch(core.edge(f));
}

Bdd constant_like(const Bdd& f, bool value) {
  return Core::of(f).handle(value ? kTrue : kFalse);
}

}  // namespace

Bdd::Bdd(Core* core, std::uint32_t root) noexcept : core_(core), root_(root) {
  if (core_ != nullptr) core_->retain(root_);
}

Bdd::Bdd(const Bdd& other) noexcept : Bdd(other.core_, other.root_) {}

Bdd::~Bdd() {
  if (core_ != nullptr && core_->release(root_)) delete core_;
}

Manager Bdd::manager() const {
  return Manager(constant_like(*this, false));
}

Level Bdd::level() const {
  return branch_of(*this).level;
}

Var Bdd::var() const {
  if (is_constant()) throw Error("a constant has no top variable");
  return Core::of(*this).var_at(level());
}

Bdd Bdd::low() const {
  return Core::of(*this).handle(branch_of(*this).low);
}

Bdd Bdd::high() const {
  return Core::of(*this).handle(branch_of(*this).high);
}

Bdd Bdd::operator~() const {
  return ite(*this, constant_like(*this, false), constant_like(*this, true));
}

Bdd Bdd::operator&(const Bdd& other) const {
  return ite(*this, other, constant_like(*this, false));
}

Bdd Bdd::operator|(const Bdd& other) const {
  return ite(*this, constant_like(*this, true), other);
}

Bdd Bdd::operator^(const Bdd& other) const {
  return ite(*this, ~other, other);
}

Bdd Bdd::operator-(const Bdd& other) const {
  return ite(other, constant_like(*this, false), *this);
}

Bdd ite(const Bdd& condition, const Bdd& then, const Bdd& otherwise) {
  Core& core = Core::of(condition);
  return core.run([&](Engine& engine) {
    return engine.ite(core.edge(condition), core.edge(then), core.edge(otherwise));
  });
}

Bdd restrict(const Bdd& f, std::span<const Literal> fixed) {
  Core& core = Core::of(f);
  return core.run([&](Engine& engine) {
    const Edge cube = core.cube(fixed);
    if (cube == kFalse) throw Error("a variable is fixed to both 0 and 1");
    return engine.restrict(core.edge(f), cube);
  });
}

Bdd restrict(const Bdd& f, Var var, bool value) {
  const Literal literal{var, value};
  return restrict(f, {&literal, 1});
}

Bdd simplify(const Bdd& f, const Bdd& care) {
  Core& core = Core::of(f);
  return core.run([&](Engine& engine) { return engine.simplify(core.edge(f), core.edge(care)); });
}

Bdd exists(const Bdd& f, std::span<const Var> vars) {
  return and_exists(f, constant_like(f, true), vars);
}

Bdd forall(const Bdd& f, std::span<const Var> vars) {
  return ~exists(~f, vars);
}

Bdd and_exists(const Bdd& f, const Bdd& g, std::span<const Var> vars) {
  Core& core = Core::of(f);
  return core.run([&](Engine& engine) {
    return engine.and_exists(core.edge(f), core.edge(g), core.cube_of_set(vars));
  });
}

Bdd compose(const Bdd& f, Var var, const Bdd& g) {
  Core& core = Core::of(f);
  return core.run([&](Engine& engine) {
    const Level level = core.level_of(var);
    const Edge whole = core.edge(f);
    const Edge part = core.edge(g);
    if (engine.branch(part).level >= level) return engine.substitute(whole, level, part);
    const Edge is_one = engine.make(level, kFalse, kTrue);
    const Edge high = engine.restrict(whole, is_one);
    return engine.ite(part, high, engine.restrict(whole, engine.make(level, kTrue, kFalse)));
  });
}

Bdd compose(const Bdd& f, std::span<const Bdd> functions) {
  Core& core = Core::of(f);
  return core.run([&](Engine&) {
    std::vector<Edge> by_level;
    for (Var var = 0; var < functions.size(); ++var) {
      if (functions[var].empty()) continue;
      const Level level = core.level_of(var);
      if (level >= by_level.size()) by_level.resize(level + 1, kNoEdge);
      by_level[level] = core.edge(functions[var]);
    }
    return core.compose(core.edge(f), by_level);
  });
}

}  // namespace bddstream::sbdd
