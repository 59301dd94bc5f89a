#include "bddstream/function.hpp"

#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "core.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sbdd::Var;

namespace {

sbdd::Bdd bdd(const Function& f) {
  return Core::bdd(f);
}
Function beside(const Function& f, const sbdd::Bdd& result) {
  return Core::of(f).adopt(result);
}

}  // namespace

bool Function::operator==(const Function& other) const {
  return empty() || other.empty() ? empty() == other.empty() : bdd(*this) == bdd(other);
}
std::uint64_t Function::hash() const {
  return empty() ? 0 : count(*this).get_ui();
}
bool Function::is_false() const {
  return !empty() && (negated_ ? cell_->bdd.is_true() : cell_->bdd.is_false());
}
bool Function::is_true() const {
  return (~*this).is_false();
}
FunctionManager Function::manager() const {
  return Core::of(*this).manager();
}
Level Function::level() const {
  return Core::cell(*this).bdd.level();
}
Var Function::var() const {
  return Core::cell(*this).bdd.var();
}
Function Function::low() const {
  return beside(*this, bdd(*this).low());
}
Function Function::high() const {
  return beside(*this, bdd(*this).high());
}
bool Function::is_in_memory() const {
  return !Core::cell(*this).bdd.empty();
}
std::optional<sbdd::Bdd> Function::to_bdd() const {
  return bdd(*this);
}
Function Function::operator&(const Function& other) const {
  return beside(*this, bdd(*this) & bdd(other));
}
Function Function::operator^(const Function& other) const {
  return beside(*this, bdd(*this) ^ bdd(other));
}

FunctionManager::FunctionManager(std::size_t variables, const FunctionOptions& options)
    : core_(std::make_shared<Core>(variables, options)) {}
std::size_t FunctionManager::variables() const {
  return core_->memory.variables();
}
Var FunctionManager::add_variable() {
  return core_->memory.add_variable();
}
Function FunctionManager::constant(bool value) const {
  return adopt(core_->memory.constant(value));
}
Function FunctionManager::variable(Var var) const {
  return adopt(core_->memory.variable(var));
}
Function FunctionManager::cube(std::span<const sbdd::Literal> literals) const {
  return adopt(core_->memory.cube(literals));
}
Function FunctionManager::node(Var var, const Function& low, const Function& high) const {
  return ite(variable(var), high, low);
}
Level FunctionManager::level_of(Var var) const {
  return core_->memory.level_of(var);
}
Var FunctionManager::var_at(Level level) const {
  return core_->memory.var_at(level);
}
std::vector<Var> FunctionManager::order() const {
  return core_->memory.order();
}
void FunctionManager::set_order(std::span<const Var> order) {
  core_->memory.set_order(order);
}
void FunctionManager::sift() {
  core_->memory.sift();
}
void FunctionManager::sift(const sbdd::SiftOptions& options) {
  core_->memory.sift(options);
}
void FunctionManager::set_auto_sift(bool enabled) {
  core_->memory.set_auto_sift(enabled);
}
sbdd::Manager& FunctionManager::in_memory() const {
  return core_->memory;
}
Function FunctionManager::adopt(const sbdd::Bdd& f) const {
  return core_->adopt(f);
}
FunctionStatistics FunctionManager::statistics() const {
  return {core_->memory.statistics().cache_misses, 0};
}

Function ite(const Function& condition, const Function& then, const Function& otherwise) {
  return beside(condition, ite(bdd(condition), bdd(then), bdd(otherwise)));
}
Function apply(std::uint8_t table, const Function& a, const Function& b, const Function& c) {
  const auto of_a = [&](int row) {
    return ite(a, a.manager().constant((table >> (row + 1) & 1) != 0),
               a.manager().constant((table >> row & 1) != 0));
  };
  return ite(c, ite(b, of_a(6), of_a(4)), ite(b, of_a(2), of_a(0)));
}
Function restrict(const Function& f, std::span<const sbdd::Literal> fixed) {
  return beside(f, restrict(bdd(f), fixed));
}
Function restrict(const Function& f, Var var, bool value) {
  return beside(f, restrict(bdd(f), var, value));
}
Function exists(const Function& f, std::span<const Var> vars) {
  return beside(f, exists(bdd(f), vars));
}
Function forall(const Function& f, std::span<const Var> vars) {
  return ~exists(~f, vars);
}
Function and_exists(const Function& f, const Function& g, std::span<const Var> vars) {
  return beside(f, and_exists(bdd(f), bdd(g), vars));
}
Function compose(const Function& f, Var var, const Function& g) {
  return beside(f, compose(bdd(f), var, bdd(g)));
}
Function compose(const Function& f, std::span<const Function> functions) {
  std::vector<sbdd::Bdd> small;
  for (const Function& g : functions) small.push_back(g.empty() ? sbdd::Bdd() : bdd(g));
  return beside(f, compose(bdd(f), small));
}
Function rename(const Function& f, std::span<const Var> vars) {
  std::vector<Function> functions;
  for (const Var var : vars) functions.push_back(f.manager().variable(var));
  return compose(f, functions);
}
std::vector<Var> support(const Function& f) {
  return support(bdd(f));
}
std::vector<Level> support_levels(const Function& f) {
  return support_levels(bdd(f));
}
mpz_class count(const Function& f) {
  return count(bdd(f));
}
std::optional<std::vector<sbdd::Literal>> satisfy(const Function& f) {
  return satisfy(bdd(f));
}
bool evaluate(const Function& f, const std::vector<bool>& values) {
  return evaluate(bdd(f), values);
}
std::uint64_t node_count(const Function& f) {
  return node_count(bdd(f));
}

void write(const Function& f, Writer& writer, std::span<const Level> levels) {
  writer.finish(drive(f, writer, levels));
}
Handle drive(const Function& f, Writer& writer, std::span<const Level> levels) {
  return levels.empty() ? drive(bdd(f), writer) : drive(bdd(f), writer, levels);
}
Handle drive(const Bounds<Function>& f, Writer& writer, std::span<const Level> levels) {
  if (f.lower == f.upper) return drive(f.lower, writer, levels);
  if (f.lower.is_constant() && f.upper.is_constant()) throw Stopped(f.stopped);
  const Level top = std::min(f.lower.level(), f.upper.level());
  const auto half = [&](bool value) {
    const auto of = [&](const Function& g) {
      return g.level() != top ? g : value ? g.high() : g.low();
    };
    return drive(Bounds<Function>{of(f.lower), of(f.upper), f.vars, f.stopped}, writer, levels);
  };
  return writer.node(
      levels.empty() ? top : levels[f.lower.manager().var_at(top)], [&] { return half(false); },
      [&] { return half(true); });
}
Function read(FunctionManager& manager, Reader& reader, std::span<const Var> vars) {
  return manager.adopt(vars.empty() ? sbdd::read(manager.in_memory(), reader)
                                    : sbdd::read(manager.in_memory(), reader, vars));
}
Reader open_stream(const Function& f) {
  std::string bytes;
  Output output = Output::to_string(bytes);
  Header header;
  header.vars = f.manager().variables();
  write_stream(output, header, {}, [&](Writer& writer) { return drive(f, writer); });
  output.commit();
  return Reader(Input::from_string(std::move(bytes)));
}

}  // namespace bddstream
