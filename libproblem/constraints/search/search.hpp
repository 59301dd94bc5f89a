#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bddstream/handle.hpp"
#include "libproblem/constraints/problem/sat_encoding.hpp"
#include "libproblem/constraints/search/state.hpp"
#include "libproblem/constraints/search/state_cache.hpp"

namespace bddstream::solve {

/// Receives a search's results. It is told only of paths that lead to a solution, so it costs
/// nothing in the dead branches where a hard search spends its time. Its path starts as the
/// search's prefix.
class Listener {
 public:
  virtual ~Listener() = default;

  /// Extends the path to `length` by the values in `state`. What lies there is not false.
  virtual void arrive(const State& state, Var length) = 0;

  /// Called at intervals. Everything before the path to `length` is settled, and the listener may
  /// extend its path that far. Returns whether it did.
  virtual bool poll(const State& state, Var length) = 0;

  /// The path ends in a 0 that led to `low`; it now ends in a 1.
  virtual void turn(Handle low) = 0;

  /// The path led to `result`. Cuts it back to `length`, and returns the function there.
  virtual Handle retreat(Var length, Handle result) = 0;

  [[nodiscard]] virtual bool alive(Handle handle) const = 0;
};

/// The depth-first walk over all constraints at once, 0-branch first. Results are cached by the
/// state of the constraints that cross a level, as in Huang and Darwiche's construction of BDDs by
/// DPLL. Below the shown variables it stops at the first solution, which projects the hidden ones
/// away.
///
/// The search learns nothing from its conflicts. So when it has gone long without a solution, it
/// asks a SAT solver how much of its path is hopeless. That changes its time, and never its result.
class Search {
 public:
  Search(const CompiledProblem& compiled, std::size_t cache_bytes);

  /// The function that is left after `prefix`. The cache serves later calls too.
  Handle run(PathView prefix, Listener& listener);

  void forget() { cache_.clear(); }

  /// About one for each decision so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// The work so far, propagation and the SAT solver included, to compare with other methods.
  [[nodiscard]] effort::Steps work() const;

 private:
  struct Decision {
    State::Mark mark;
    std::uint64_t steps_before;
    Var var;
    bool value;
  };

  Handle descend(Var var);
  Handle arrive(Var var, Handle result);
  Handle retreat(Var length, Handle result);
  bool try_high(Decision& decision, Handle low);
  std::optional<Handle> recall(Var var);
  void remember(const Decision& decision, Handle result);
  std::optional<Handle> poll(Var var);
  std::optional<Handle> consult(Var var);
  std::optional<Handle> ask_solver(Var var);

  State state_;
  Var shown_;
  Listener* listener_ = nullptr;
  PathView prefix_{};
  Var heard_ = 0;  // The length of the listener's path.
  std::vector<Decision> decisions_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_poll_ = 0;

  StateCache cache_;
  std::vector<Word> key_;
  std::vector<std::int32_t> credit_;  // By variable: the cache is used there while it is positive.

  std::unique_ptr<SatEncoding> sat_;
  std::uint64_t arrived_at_ = 0;    // The steps at the last solution,
  std::uint64_t asked_at_ = 0;      // at the last question,
  std::uint64_t polled_at_ = 0;     // and at the last poll.
  effort::Steps barren_since_ = 0;  // The work at the last solution, or at the last question.
  effort::Steps patience_;          // How long it goes on from there before it asks.
};

}  // namespace bddstream::solve
