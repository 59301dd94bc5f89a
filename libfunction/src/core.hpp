#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "bddstream/sbdd/detail/nodes.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::detail {

/// Where a function lives. All copies of a Function, and of its complement, share one.
struct FunctionCell {
  explicit FunctionCell(std::shared_ptr<FunctionCore> owner);
  FunctionCell(const FunctionCell&) = delete;
  FunctionCell& operator=(const FunctionCell&) = delete;
  ~FunctionCell();

  std::shared_ptr<FunctionCore> core;

  // Exactly one of the two holds the function. A constant is always in memory.
  sbdd::Bdd bdd;
  std::unique_ptr<sweep::Diagram> diagram;

  std::uint64_t size_hint = 0;
  /// The requests that the sweeps leading to it spent on copying, beyond what they saved.
  std::uint64_t waste = 0;
  std::optional<sweep::Residue> signature;

  FunctionCell* previous = nullptr;
  FunctionCell* next = nullptr;
};

/// What all the functions of one manager share. It decides where each lives, and which of the two
/// packages does an operation. The order of the variables is that of `memory`.
class FunctionCore : public std::enable_shared_from_this<FunctionCore> {
 public:
  /// An operation, as each package does it.
  struct Operation {
    std::span<const Function* const> operands;
    std::function<sbdd::Bdd()> in_memory;
    std::function<sweep::Diagram()> by_sweep;
    std::size_t sweeps = 1;  ///< How many that may take.
  };

  FunctionCore(std::size_t variables, const FunctionOptions& options);

  /// Both throw for an empty Function.
  static FunctionCell& cell(const Function& f);
  static FunctionCore& of(const Function& f) { return *cell(f).core; }
  static FunctionCore& of(const FunctionManager& manager) { return *manager.core_; }
  static bool is_negated(const Function& f) { return f.negated_; }

  /// The function must be in memory.
  static sbdd::Bdd bdd(const Function& f) { return f.negated_ ? ~cell(f).bdd : cell(f).bdd; }
  /// A function that is in memory is copied, and moves out if it is large.
  static sweep::Diagram diagram(const Function& f);

  FunctionManager manager() { return FunctionManager(shared_from_this()); }
  Function adopt(sbdd::Bdd f, std::uint64_t size_hint = 1);
  /// `f` is reduced.
  Function adopt(sweep::Diagram f, std::uint64_t waste = 0);

  Function run(const Operation& operation);

  /// Makes a function of few nodes, which needs no operands.
  Function make(const std::function<sbdd::Bdd()>& in_memory);

  /// Answers a question in memory if the function is there and that fits, and otherwise by levels.
  template <class InMemory, class ByLevels>
  static auto ask(const Function& f, InMemory in_memory, ByLevels by_levels) {
    try {
      if (f.is_in_memory()) return in_memory(bdd(f));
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

  [[nodiscard]] std::uint64_t steps() const { return memory.steps() + requests_; }
  void set_step_limit(std::uint64_t total) { step_limit_ = total; }
  [[nodiscard]] FunctionStatistics statistics() const { return {steps(), sweeps_}; }

  sweep::Residue signature(const Function& f);

  sweep::Store store;
  sbdd::Manager memory;

 private:
  friend struct FunctionCell;
  class MemoryLimits;

  Function adopt(std::shared_ptr<FunctionCell> cell) { return {std::move(cell), false}; }
  bool gather_in_memory(const Operation& operation);
  std::optional<Function> try_in_memory(const Operation& operation);
  Function run_sweep(const Operation& operation);
  void count_level(std::uint64_t requests, std::uint64_t copies);
  [[nodiscard]] bool fits_in_memory(std::uint64_t nodes) const;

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
  void settle(FunctionCell& cell, sweep::Diagram f);
  void count_moved_out(int change);

  FunctionOptions options_;
  FunctionCell* cells_ = nullptr;
  std::size_t moved_out_ = 0;
  sbdd::nodes::Fold signatures_;

  std::uint64_t step_limit_ = sbdd::kNoStepLimit;
  std::uint64_t requests_ = 0;
  std::uint64_t copies_ = 0;
  std::uint64_t sweeps_ = 0;
};

}  // namespace bddstream::detail
