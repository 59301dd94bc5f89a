#include "bddstream/sbdd/manager.hpp"

#include "core.hpp"

namespace bddstream::sbdd {

Manager::Manager(std::size_t variables, const Options& options)
    : anchor_(Core::create(variables, options)) {}

std::size_t Manager::variables() const {
  return Core::of(anchor_).order().size();
}

Var Manager::add_variable() {
  return Core::of(anchor_).add_variable();
}

Bdd Manager::constant(bool value) const {
  return Core::of(anchor_).handle(value ? kTrue : kFalse);
}

Bdd Manager::variable(Var var) const {
  Core& core = Core::of(anchor_);
  return core.run([&](Engine& engine) { return engine.make(core.level_of(var), kFalse, kTrue); });
}

Bdd Manager::cube(std::span<const Literal> literals) const {
  Core& core = Core::of(anchor_);
  return core.run([&](Engine&) { return core.cube(literals); });
}

Bdd Manager::node(Var var, const Bdd& low, const Bdd& high) const {
  Core& core = Core::of(anchor_);
  return core.run([&](Engine&) { return core.node(var, core.edge(low), core.edge(high)); });
}

Level Manager::level_of(Var var) const {
  return Core::of(anchor_).level_of(var);
}

Var Manager::var_at(Level level) const {
  return Core::of(anchor_).var_at(level);
}

std::vector<Var> Manager::order() const {
  return Core::of(anchor_).order();
}

void Manager::set_order(std::span<const Var> order) {
  Core::of(anchor_).set_order(order);
}

void Manager::sift() {
  sift(options().sift);
}

void Manager::sift(const SiftOptions& options) {
  Core::of(anchor_).sift(options);
}

const Options& Manager::options() const {
  return Core::of(anchor_).options();
}

void Manager::set_auto_sift(bool enabled) {
  Core::of(anchor_).options().auto_sift = enabled;
}

void Manager::set_node_limit(std::size_t nodes) {
  Core::of(anchor_).options().node_limit = nodes;
}

std::uint64_t Manager::steps() const {
  return Core::of(anchor_).steps();
}

void Manager::set_step_limit(std::uint64_t total) {
  Core::of(anchor_).set_step_limit(total);
}

std::size_t Manager::live_nodes() {
  Core::of(anchor_).collect();
  return stored_nodes();
}

std::size_t Manager::stored_nodes() const {
  return Core::of(anchor_).engine().size();
}

void Manager::release_memory() {
  Core::of(anchor_).release_memory();
}

Statistics Manager::statistics() const {
  return Core::of(anchor_).statistics();
}

}  // namespace bddstream::sbdd
