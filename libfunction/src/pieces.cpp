// Building node by node. Such a program holds a function for each node of a level, and these share
// nearly all their nodes. So when memory runs short they move to one log, and building goes on
// there.

#include <algorithm>
#include <bit>

#include "bddstream/error.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/storage/builder.hpp"
#include "perform.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

Function FunctionCore::node(sbdd::Var var, const Function& low, const Function& high) {
  if (&of(low) != this || &of(high) != this) {
    throw Error("functions of two different managers are combined");
  }
  if (cells_.is_overdrawn()) [[unlikely]]
    pay_for_cells();
  const Level level = memory.level_of(var);
  if (level >= std::min(highest_level(low), highest_level(high))) {
    return ite(manager().variable(var), high, low);
  }
  if (low.is_in_memory() && high.is_in_memory() && !options_.always_sweep) {
    if (std::optional<Function> made = node_in_memory(var, low, high)) return *std::move(made);
  }
  // Automatic sifting may have changed the order before it gave up.
  if (memory.level_of(var) >= std::min(highest_level(low), highest_level(high))) {
    return ite(manager().variable(var), high, low);
  }
  return with_room(*this, [&] { return node_in_log(memory.level_of(var), low, high); });
}

/// No variable of `f` is above this.
Level FunctionCore::highest_level(const Function& f) const {
  const FunctionCell& home = cell(f);
  if (home.home == Home::memory) return edges.level(home.memory.edge);
  if (home.home == Home::log) return std::bit_cast<Edge>(home.logged).level();
  return home.swept->diagram.levels.back();
}

std::optional<Function> FunctionCore::node_in_memory(sbdd::Var var, const Function& low,
                                                     const Function& high) {
  try {
    const BareEdges::Usage usage = edges.usage();
    const std::uint64_t left = step_limit_ - std::min(step_limit_, usage.steps + swept_.requests);
    // Only sifting takes steps here.
    const MemoryLimits limits(edges, usage, options_.memory.auto_sift ? left : 0);
    const std::uint64_t nodes =
        std::uint64_t{1} + cell(low).memory.size_hint + cell(high).memory.size_hint;
    Function made = adopt(edges.node(var, operand(low), operand(high)),
                          std::min<std::uint64_t>(nodes, usage.stored_nodes + 1));
    cell(made).is_piece = true;
    return made;
  } catch (const std::bad_alloc&) {
    make_room();
    return {};
  }
}

Function FunctionCore::node_in_log(Level level, const Function& low, const Function& high) {
  if (low.is_constant() && low == high) return low;
  const Edge low_edge = logged_edge(low);
  const Edge edge = log().add(level, low_edge, logged_edge(high));
  Function made = new_function();
  move_to_log(cell(made), edge);
  return made;
}

NodeLog& FunctionCore::log() {
  if (!log_) log_ = std::make_unique<NodeLog>();
  return *log_;
}

Edge FunctionCore::logged_edge(const Function& f) {
  FunctionCell& home = cell(f);
  if (home.home == Home::log) return std::bit_cast<Edge>(home.logged) ^ is_negated(f);
  if (f.is_constant()) return Edge::constant(f.is_true());
  refuse_if_brief();
  if (home.home == Home::memory) return log().add(bdd(f));
  move_to_log(home, log().add(home.swept->diagram));
  return logged_edge(f);
}

void FunctionCore::move_to_log(FunctionCell& cell, Edge f) {
  assert(!f.is_constant() && cell.home != Home::log && !is_reordering_);
  vacate(cell);
  cell.logged = f.bits();
  cell.home = Home::log;
  ++logged_;
  count_moved_out(1);
}

void FunctionCore::move_pieces_to_log() {
  const bool takes_all = cells_.size() - moved_out_ > function_tuning::kManyFunctions;
  cells_.for_each(Home::memory, [&](FunctionCell& cell) {
    if (cell.memory.edge <= 1 || !(takes_all || cell.is_piece)) return;
    move_to_log(cell, log().add(edges.handle(cell.memory.edge)));
  });
  if (log_) log_->forget_memory();
}

void FunctionCore::take_from_log(FunctionCell& cell) {
  refuse_if_brief();
  cell.is_piece = false;
  if (!options_.always_sweep && copy_from_log_to_memory(cell)) return;
  with_room(*this, [&] { copy_from_log_to_levels(cell); });
  if (belongs_in_memory(*cell.swept)) move_in(cell);
}

/// False unless the function is small and fits.
bool FunctionCore::copy_from_log_to_memory(FunctionCell& cell) {
  std::uint64_t nodes = 0;
  std::optional<std::uint64_t> root;
  const auto build = [&](const sbdd::nodes::Make& make) {
    nodes = 0;
    root = log_->fold(std::bit_cast<Edge>(cell.logged), function_tuning::kSmallFunction,
                      [&](Level level, std::uint64_t low, std::uint64_t high) {
                        ++nodes;
                        return make(memory.var_at(level), low, high);
                      });
    return static_cast<std::uint32_t>(root.value_or(0));
  };
  try {
    const MemoryLimits limits(edges, sbdd::kNoStepLimit);
    const sbdd::Bdd f = sbdd::nodes::build(memory, build);
    if (root) move_to_memory(cell, edges.edge_of(f), nodes);
    return root.has_value();
  } catch (const std::bad_alloc&) {
    make_room();
    return false;
  }
}

void FunctionCore::copy_from_log_to_levels(FunctionCell& cell) {
  store.plan();
  sweep::Builder builder(store);
  const auto add = [&](Level level, std::uint64_t low, std::uint64_t high) {
    return builder.add(level, std::bit_cast<Edge>(low), std::bit_cast<Edge>(high)).bits();
  };
  const auto root = log_->fold(std::bit_cast<Edge>(cell.logged), UINT64_MAX, add);
  move_to_levels(cell, reduce(builder.finish(std::bit_cast<Edge>(root.value_or(0)))));
}

/// Delegating makes the destructor run if this throws.
FunctionCore::Reordering::Reordering(FunctionCore& core) : Reordering(&core) {
  core.cells_.for_each(Home::log, [&](FunctionCell& cell) { core.take_from_log(cell); });
  core.log_.reset();
}

}  // namespace bddstream::detail
