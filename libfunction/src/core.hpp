#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/detail/scoped_value.hpp"
#include "bddstream/function.hpp"
#include "cells.hpp"
#include "libsbdd/src/core.hpp"
#include "libsbdd/src/node_words.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/storage/diagram.hpp"
#include "node_log.hpp"

namespace bddstream::detail {

class FamilyCore;

/// What all the functions of one manager share. It decides where each lives, and which of the two
/// packages does an operation. The order of the variables is that of `memory`.
class FunctionCore : public std::enable_shared_from_this<FunctionCore> {
 public:
  /// An operation, as each package does it.
  struct Operation {
    std::span<const Function* const> operands;
    std::function<sbdd::Edge()> in_memory;
    std::function<sweep::Diagram()> by_sweep;
    std::size_t sweeps = 1;  ///< How many that may take.
    /// It is done in memory if it fits there, however long that takes.
    bool prefers_memory = false;
  };

  /// The work of all sweeps so far.
  struct SweepCounts {
    std::uint64_t requests = 0;
    std::uint64_t copies = 0;  ///< The requests that only copied a node of one operand.
    std::uint64_t levels = 0;
    std::uint64_t nodes_copied_out = 0;  ///< Of operands that were in memory.
  };

  FunctionCore(std::size_t variables, const FunctionOptions& options);

  static bool is_negated(const Function& f) {
    return (reinterpret_cast<std::uintptr_t>(f.handle_) & 1) != 0;
  }
  /// Both throw for an empty Function.
  static FunctionCell& cell(const Function& f) {
    if (f.empty()) [[unlikely]]
      refuse_empty();
    return *reinterpret_cast<FunctionCell*>(f.handle_ - (is_negated(f) ? 1 : 0));
  }
  static FunctionCore& of(const Function& f) { return CellPool::core_of(cell(f)); }
  static FunctionCore& of(const FunctionManager& manager) { return *manager.core_; }

  /// `f`, or its complement.
  static Function with_sign(Function f, bool is_flipped) {
    if (is_flipped && !f.empty()) f.handle_ += is_negated(f) ? -1 : 1;
    return f;
  }

  /// For these two the function must be in memory. Its edge holds until the next operation there.
  static sbdd::Edge edge(const Function& f) {
    assert(cell(f).home == Home::memory);
    return cell(f).memory.edge ^ (is_negated(f) ? 1 : 0);
  }
  static sbdd::Bdd bdd(const Function& f) { return of(f).graph.handle(edge(f)); }

  /// A function that is in memory is copied, and moves out if it is large.
  static sweep::Diagram diagram(const Function& f);
  /// Its file of levels, or null if it is in memory. Either way it is no longer in the log.
  static SweptFunction* swept(const Function& f);

  FunctionManager manager() { return FunctionManager(shared_from_this()); }
  Function adopt(sbdd::Edge f, std::uint64_t size_hint);
  Function adopt(const sbdd::Bdd& f, std::uint64_t size_hint = 1);
  /// `f` is reduced.
  Function adopt(sweep::Diagram f, std::uint64_t waste = 0);
  /// For a cell that has lost its last reference. It may be the end of this core too.
  void drop(FunctionCell& cell) noexcept;

  Function run(const Operation& operation);
  /// For an operation that only a sweep can do. It is tried again if room has to be made.
  Function run_sweep(std::span<const Function* const> operands,
                     const std::function<sweep::Diagram()>& by_sweep);
  Function node(sbdd::Var var, const Function& low, const Function& high);
  bool are_equal(const Function& f, const Function& g);

  [[nodiscard]] const SweepCounts& sweep_counts() const { return swept_; }
  /// How many more requests the sweeps since then have cost than the same work in memory would.
  [[nodiscard]] std::int64_t waste_since(const SweepCounts& before) const;
  [[nodiscard]] bool fits_in_memory(std::uint64_t nodes) const;

  /// Makes a function of few nodes, which needs no operands.
  Function make(const std::function<sbdd::Bdd()>& in_memory);

  /// Answers a question in memory if the function is there and that fits, and otherwise by levels.
  template <class InMemory, class ByLevels>
  static auto ask(const Function& f, InMemory in_memory, ByLevels by_levels) {
    try {
      if (swept(f) == nullptr) return in_memory(bdd(f));
    } catch (const std::bad_alloc&) {
      of(f).make_room();
    }
    return by_levels(diagram(f));
  }

  /// False if it does not fit.
  bool move_in(FunctionCell& cell);
  /// A function with row r as variable vars[r - 1], in any order; nothing if it does not fit.
  std::optional<sbdd::Bdd> load(const sweep::Diagram& f, std::span<const sbdd::Var> vars);
  /// The diagram of the nodes that `fold` joins, and of the root that it returns.
  sweep::Diagram to_levels(const std::function<std::uint64_t(const sbdd::Copying::Join&)>& fold);

  [[nodiscard]] std::vector<sbdd::Var> variables_at(std::span<const Level> levels) const;
  /// The level of each variable. Those that `renaming` reaches are first replaced by its entries.
  [[nodiscard]] std::vector<Level> levels_of(std::span<const sbdd::Var> vars,
                                             std::span<const sbdd::Var> renaming = {}) const;

  /// Frees all the memory that it can, by moving functions out and on to disk.
  void make_room();

  void set_order(std::span<const sbdd::Var> order);
  void sift(const sbdd::SiftOptions& options);
  void set_auto_sift(bool enabled);

  [[nodiscard]] std::uint64_t steps() const { return graph.steps() + swept_.requests; }
  void set_step_limit(std::uint64_t total) { step_limit_ = total; }
  /// Lowers the limit to so many steps from now, for as long as the result lasts.
  [[nodiscard]] ScopedValue<std::uint64_t> allow_steps(std::uint64_t more) {
    return {step_limit_, std::min(step_limit_, steps() + more)};
  }
  [[nodiscard]] FunctionStatistics statistics() const { return {steps(), sweeps_}; }

  sweep::Residue signature(const Function& f);

  /// While this is set, whatever would move a function or sweep throws sbdd::StepLimit.
  bool is_brief = false;

  sweep::Store store;
  sbdd::Manager memory;
  sbdd::Core& graph;  ///< What is behind `memory`. A cell holds a bare edge, which spares a Bdd.
  std::weak_ptr<FamilyCore> families;

 private:
  class MemoryLimits;

  [[noreturn]] static void refuse_empty();
  void refuse_if_brief() const;
  Function new_function();
  void pay_for_cells();
  void walk_edges(const std::function<void(sbdd::Edge&)>& visit);
  [[nodiscard]] std::uint64_t steps_left() const {
    return step_limit_ - std::min(step_limit_, steps());
  }

  // The choice between memory and sweep, in choice.cpp.
  bool gather_in_memory(const Operation& operation);
  std::optional<Function> try_in_memory(const Operation& operation);
  Function attempt_sweep(std::span<const Function* const> operands,
                         const std::function<sweep::Diagram()>& by_sweep);
  void count_level(std::uint64_t requests, std::uint64_t copies);

  // The log, in pieces.cpp.
  std::optional<Function> node_in_memory(sbdd::Var var, const Function& low, const Function& high);
  Function node_in_log(Level level, const Function& low, const Function& high);
  [[nodiscard]] Level highest_level(const Function& f) const;
  NodeLog& log();
  Edge logged_edge(const Function& f);
  void move_to_log(FunctionCell& cell, Edge f);
  void move_pieces_to_log();
  void empty_log();
  void take_from_log(FunctionCell& cell);
  bool copy_from_log_to_memory(FunctionCell& cell);
  void copy_from_log_to_levels(FunctionCell& cell);

  // Reordering, in reorder.cpp.
  [[nodiscard]] bool is_reordered_in_memory(std::uint64_t nodes_out) const;
  bool move_all_in();
  /// Sets the order, in which the cells that are out of memory have the `moved` diagrams.
  void take_order(std::span<const sbdd::Var> order, std::vector<sweep::Diagram> moved);
  /// False if the functions do not suit the memory.
  bool sift_in_memory(const sbdd::SiftOptions& options);
  /// True if it has left off because they now do.
  bool sift_by_sweeps(const sbdd::SiftOptions& options);

  sweep::Diagram copy_out(const sbdd::Bdd& f);
  [[nodiscard]] bool belongs_in_memory(const SweptFunction& f) const;
  void move_to_memory(FunctionCell& cell, sbdd::Edge f, std::uint64_t size_hint) noexcept;
  void move_to_levels(FunctionCell& cell, sweep::Diagram f);
  void vacate(FunctionCell& cell) noexcept;
  void count_moved_out(int change) noexcept;

  FunctionOptions options_;
  CellPool cells_{*this};
  ScopedValue<sbdd::RootWalk> roots_;   // The graph may outlast the cells.
  std::shared_ptr<FunctionCore> self_;  // Held on behalf of all cells, while there are any.
  std::size_t moved_out_ = 0;
  sbdd::NodeWords signatures_;

  std::unique_ptr<NodeLog> log_;
  std::size_t logged_ = 0;
  bool is_reordering_ = false;  // The log's nodes are tied to the order, so it then stays empty.

  std::uint64_t step_limit_ = sbdd::kNoStepLimit;
  SweepCounts swept_;
  std::uint64_t sweeps_ = 0;
};

/// Holds work in memory to a number of steps, and keeps some of the budget from it.
class FunctionCore::MemoryLimits {
 public:
  MemoryLimits(sbdd::Core& graph, std::uint64_t steps);
  MemoryLimits(const MemoryLimits&) = delete;
  MemoryLimits& operator=(const MemoryLimits&) = delete;
  ~MemoryLimits() { graph_.set_step_limit(sbdd::kNoStepLimit); }

 private:
  sbdd::Core& graph_;
  std::optional<budget::Reservation> headroom_;
};

/// Whether a diagram of any kind has so few nodes that it belongs in memory.
bool is_small(const sweep::Diagram& f);

/// The steps that an operation may take in memory before one sweep would be quicker.
std::uint64_t steps_for_a_sweep(std::size_t variables, std::uint64_t stored_nodes);

/// Moves each level of a BDD to the one that `target` names.
sweep::Diagram with_levels(const sweep::Diagram& f, const std::function<Level(Level)>& target);

}  // namespace bddstream::detail
