#include "bddstream/error.hpp"
#include "core.hpp"

namespace bddstream {

FunctionManager::FunctionManager(std::size_t variables, const FunctionOptions& options)
    : core_(std::make_shared<detail::FunctionCore>(variables, options)) {}

std::size_t FunctionManager::variables() const {
  return core_->memory.variables();
}

sbdd::Var FunctionManager::add_variable() {
  return core_->memory.add_variable();
}

Function FunctionManager::constant(bool value) const {
  return core_->adopt(value ? sbdd::kTrue : sbdd::kFalse, 0);
}

Function FunctionManager::variable(sbdd::Var var) const {
  return core_->make([&] { return core_->memory.variable(var); });
}

Function FunctionManager::cube(std::span<const sbdd::Literal> literals) const {
  return core_->make([&] { return core_->memory.cube(literals); });
}

Function FunctionManager::node(sbdd::Var var, const Function& low, const Function& high) const {
  return core_->node(var, low, high);
}

Level FunctionManager::level_of(sbdd::Var var) const {
  return core_->memory.level_of(var);
}

sbdd::Var FunctionManager::var_at(Level level) const {
  return core_->memory.var_at(level);
}

std::vector<sbdd::Var> FunctionManager::order() const {
  return core_->memory.order();
}

void FunctionManager::set_order(std::span<const sbdd::Var> order) {
  core_->set_order(order);
}

void FunctionManager::sift() {
  sift(core_->memory.options().sift);
}

void FunctionManager::sift(const sbdd::SiftOptions& options) {
  core_->sift(options);
}

void FunctionManager::set_auto_sift(bool enabled) {
  core_->set_auto_sift(enabled);
}

sbdd::Manager& FunctionManager::in_memory() const {
  return core_->memory;
}

Function FunctionManager::adopt(const sbdd::Bdd& f) const {
  if (f.manager() != core_->memory) throw Error("a function of another manager is adopted");
  return core_->adopt(f, UINT64_MAX);
}

std::uint64_t FunctionManager::steps() const {
  return core_->steps();
}

void FunctionManager::set_step_limit(std::uint64_t total) {
  core_->set_step_limit(total);
}

FunctionStatistics FunctionManager::statistics() const {
  return core_->statistics();
}

}  // namespace bddstream
