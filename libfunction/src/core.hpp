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

#include "bddstream/function.hpp"
#include "bddstream/sbdd/detail/bare_edges.hpp"
#include "bddstream/sbdd/detail/nodes.hpp"
#include "cells.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/storage/diagram.hpp"
#include "node_log.hpp"

namespace bddstream::detail {

class FamilyCore;

/// What all the functions of one manager share. It decides where each lives, and which of the two
/// packages does an operation. The order of the variables is that of `memory`.
class FunctionCore : public std::enable_shared_from_this<FunctionCore> {
 public:
  using BareEdges = sbdd::nodes::BareEdges;

  /// An operation, as each package does it.
  struct Operation {
    std::span<const Function* const> operands;
    std::function<BareEdges::Edge()> in_memory;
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

  class StepAllowance;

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

  // For these two the function must be in memory.
  static BareEdges::Operand operand(const Function& f) {
    assert(cell(f).home == Home::memory);
    return {&cell(f).memory.edge, is_negated(f)};
  }
  static sbdd::Bdd bdd(const Function& f) { return of(f).edges.handle(operand(f).edge()); }

  /// A function that is in memory is copied, and moves out if it is large.
  static sweep::Diagram diagram(const Function& f);
  /// Its file of levels, or null if it is in memory. Either way it is no longer in the log.
  static SweptFunction* swept(const Function& f);

  FunctionManager manager() { return FunctionManager(shared_from_this()); }
  Function adopt(BareEdges::Edge f, std::uint64_t size_hint);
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
  [[nodiscard]] std::vector<sbdd::Var> variables_of(const sweep::Diagram& f) const;

  /// Frees all the memory that it can, by moving functions out and on to disk.
  void make_room();

  void set_order(std::span<const sbdd::Var> order);
  void sift(const sbdd::SiftOptions& options);
  void set_auto_sift(bool enabled);

  [[nodiscard]] std::uint64_t steps() const { return memory.steps() + swept_.requests; }
  void set_step_limit(std::uint64_t total) { step_limit_ = total; }
  [[nodiscard]] FunctionStatistics statistics() const { return {steps(), sweeps_}; }

  sweep::Residue signature(const Function& f);

  /// While this is set, whatever would move a function or sweep throws sbdd::StepLimit.
  bool is_brief = false;

  sweep::Store store;
  sbdd::Manager memory;
  BareEdges edges;
  std::weak_ptr<FamilyCore> families;

 private:
  class MemoryLimits;
  class Reordering;

  [[noreturn]] static void refuse_empty();
  void refuse_if_brief() const;
  Function new_function();
  void pay_for_cells();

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
  void take_from_log(FunctionCell& cell);
  bool copy_from_log_to_memory(FunctionCell& cell);
  void copy_from_log_to_levels(FunctionCell& cell);

  // Reordering.
  [[nodiscard]] bool is_reordered_in_memory(std::uint64_t nodes_out) const;
  bool move_all_in();
  /// Sets the order, in which the cells that are out of memory have the `moved` diagrams.
  void take_order(std::span<const sbdd::Var> order, std::span<FunctionCell* const> cells,
                  std::vector<sweep::Diagram> moved);
  /// False if the functions do not suit the memory.
  bool sift_in_memory(const sbdd::SiftOptions& options);
  /// True if it has left off because they now do.
  bool sift_by_sweeps(const sbdd::SiftOptions& options);

  sweep::Diagram copy_out(const sbdd::Bdd& f);
  [[nodiscard]] bool belongs_in_memory(const SweptFunction& f) const;
  void move_to_memory(FunctionCell& cell, BareEdges::Edge f, std::uint64_t size_hint) noexcept;
  void move_to_levels(FunctionCell& cell, sweep::Diagram f);
  void vacate(FunctionCell& cell) noexcept;
  void count_moved_out(int change) noexcept;

  FunctionOptions options_;
  CellPool cells_{*this};
  std::shared_ptr<FunctionCore> self_;  // Held on behalf of all cells, while there are any.
  std::size_t moved_out_ = 0;
  sbdd::nodes::Fold signatures_;

  std::unique_ptr<NodeLog> log_;
  std::size_t logged_ = 0;
  bool is_reordering_ = false;

  std::uint64_t step_limit_ = sbdd::kNoStepLimit;
  SweepCounts swept_;
  std::uint64_t sweeps_ = 0;
};

/// Lowers the limit on steps, to so many from now.
class FunctionCore::StepAllowance {
 public:
  StepAllowance(FunctionCore& core, std::uint64_t steps) : core_(core), outer_(core.step_limit_) {
    core.step_limit_ = std::min(outer_, core.steps() + steps);
  }
  StepAllowance(const StepAllowance&) = delete;
  StepAllowance& operator=(const StepAllowance&) = delete;
  ~StepAllowance() { core_.step_limit_ = outer_; }

 private:
  FunctionCore& core_;
  std::uint64_t outer_;
};

/// Holds work in memory to a number of steps, and keeps some of the budget from it.
class FunctionCore::MemoryLimits {
 public:
  MemoryLimits(BareEdges& edges, std::uint64_t steps) : MemoryLimits(edges, edges.usage(), steps) {}
  MemoryLimits(BareEdges& edges, const BareEdges::Usage& usage, std::uint64_t steps);
  MemoryLimits(const MemoryLimits&) = delete;
  MemoryLimits& operator=(const MemoryLimits&) = delete;
  ~MemoryLimits() { edges_.set_step_limit(sbdd::kNoStepLimit); }

 private:
  BareEdges& edges_;
  std::optional<budget::Reservation> headroom_;
};

/// Empties the log, whose nodes are tied to the present order, and keeps it empty.
class FunctionCore::Reordering {
 public:
  explicit Reordering(FunctionCore& core);
  Reordering(const Reordering&) = delete;
  Reordering& operator=(const Reordering&) = delete;
  ~Reordering() { core_.is_reordering_ = false; }

 private:
  explicit Reordering(FunctionCore* core) : core_(*core) { core_.is_reordering_ = true; }

  FunctionCore& core_;
};

}  // namespace bddstream::detail
