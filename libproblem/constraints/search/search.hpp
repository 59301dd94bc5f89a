#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bddstream/handle.hpp"
#include "libproblem/constraints/search/oracle.hpp"
#include "libproblem/constraints/search/state.hpp"
#include "libproblem/constraints/search/state_cache.hpp"

namespace bddstream::search {

/// Takes a search's results. It hears only of paths that lead somewhere, and so costs nothing in
/// the dead branches where a hard search spends its time. Its path starts as the search's prefix.
class Listener {
 public:
  virtual ~Listener() = default;

  /// Extends the path to `length` by the values in `state`. What lies there is not false.
  virtual void arrive(const State& state, Var length) = 0;

  /// Comes now and then. All that precedes the path to `length` is settled, and the listener may
  /// extend its path that far. Returns whether it did.
  virtual bool poll(const State& state, Var length) = 0;

  /// The path ends in a 0 that led to `low`; it now ends in a 1.
  virtual void turn(Handle low) = 0;

  /// The path led to `result`. Cuts it back to `length`, and returns the function there.
  virtual Handle retreat(Var length, Handle result) = 0;

  [[nodiscard]] virtual bool alive(Handle handle) const = 0;
};

/// The depth-first walk over all constraints at once, 0-branch first. Below the shown variables it
/// stops at the first solution, which projects the hidden ones away.
///
/// It learns nothing from its conflicts. So when it has gone long without a solution it asks a SAT
/// solver how much of its path is hopeless. That changes only the time that it takes.
class Search {
 public:
  Search(const CompiledProblem& compiled, std::size_t cache_bytes);

  /// The function that is left after `prefix`. The cache serves later calls too.
  Handle run(PathView prefix, Listener& listener);

  /// Only tests have a reason to ask the SAT solver sooner.
  void set_patience(effort::Steps steps) { patience_ = least_patience_ = steps; }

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
  std::optional<Handle> ask_oracle(Var var);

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

  std::unique_ptr<Oracle> oracle_;
  std::uint64_t arrived_at_ = 0;    // The steps at the last solution,
  std::uint64_t asked_at_ = 0;      // at the last question,
  std::uint64_t polled_at_ = 0;     // and at the last poll.
  effort::Steps barren_since_ = 0;  // The work at the last solution, or at the last question.
  effort::Steps least_patience_;
  effort::Steps patience_;  // How long it goes on from there before it asks.
};

}  // namespace bddstream::search
