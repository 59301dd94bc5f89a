// Building node by node. Such a program holds a function for each node of a level, and these share
// nearly all their nodes. So when memory runs short they move to one log, and building goes on
// there.

#include <algorithm>
#include <bit>

#include "bddstream/error.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "perform.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

Function FunctionCore::node(sbdd::Var var, const Function& low, const Function& high) {
  if (&of(low) != this || &of(high) != this) {
    throw Error("functions of two different managers are combined");
  }
  if (cells_.is_overdrawn()) [[unlikely]]
    pay_for_cells();
  const auto is_on_top = [&] {
    return graph.level_of(var) < std::min(highest_level(low), highest_level(high));
  };
  if (low.is_in_memory() && high.is_in_memory() && !options_.always_sweep && is_on_top()) {
    if (std::optional<Function> made = node_in_memory(var, low, high)) return *std::move(made);
  }
  // This is asked anew, since automatic sifting may have changed the order before it gave up.
  if (!is_on_top()) return ite(manager().variable(var), high, low);
  return with_room(*this, [&] { return node_in_log(memory.level_of(var), low, high); });
}

/// No variable of `f` is above this.
Level FunctionCore::highest_level(const Function& f) const {
  const FunctionCell& home = cell(f);
  if (home.home == Home::memory) return graph.engine().branch(home.memory.edge).level;
  if (home.home == Home::log) return std::bit_cast<Edge>(home.logged).level();
  return home.swept->diagram.levels.back();
}

std::optional<Function> FunctionCore::node_in_memory(sbdd::Var var, const Function& low,
                                                     const Function& high) {
  try {
    // Only sifting takes steps here.
    const MemoryLimits limits(graph, options_.memory.auto_sift ? steps_left() : 0);
    const std::uint64_t below = std::min<std::uint64_t>(
        std::uint64_t{cell(low).memory.size_hint} + cell(high).memory.size_hint,
        graph.engine().size());
    const auto make = [&](sbdd::Engine&) { return graph.node(var, edge(low), edge(high)); };
    Function made = adopt(graph.compute(make), below + 1);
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
  const Edge logged = log().add(level, low_edge, logged_edge(high));
  Function made = new_function();
  move_to_log(cell(made), logged);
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
    move_to_log(cell, log().add(graph.handle(cell.memory.edge)));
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
  const auto build = [&](sbdd::Engine&) {
    nodes = 0;
    root = log_->fold(std::bit_cast<Edge>(cell.logged), function_tuning::kSmallFunction,
                      [&](Level level, std::uint64_t low, std::uint64_t high) {
                        ++nodes;
                        return graph.node(memory.var_at(level), low, high);
                      });
    return root.value_or(sbdd::kFalse);
  };
  try {
    const MemoryLimits limits(graph, sbdd::kNoStepLimit);
    const sbdd::Bdd f = graph.run(build);
    if (root) move_to_memory(cell, graph.edge(f), nodes);
    return root.has_value();
  } catch (const std::bad_alloc&) {
    make_room();
    return false;
  }
}

void FunctionCore::copy_from_log_to_levels(FunctionCell& cell) {
  const auto fold = [&](const NodeLog::Join& join) {
    return log_->fold(std::bit_cast<Edge>(cell.logged), UINT64_MAX, join).value_or(0);
  };
  move_to_levels(cell, reduce(to_levels(fold)));
}

void FunctionCore::empty_log() {
  cells_.for_each(Home::log, [&](FunctionCell& cell) { take_from_log(cell); });
  log_.reset();
}

}  // namespace bddstream::detail
