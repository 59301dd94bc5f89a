#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/stop.hpp"
#include "libproblem/reach/checkpoint.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

enum class Method : std::uint8_t { bounded, induction, pdr, forward, backward };

struct SafetyOptions {
  std::vector<Method> methods = {Method::induction, Method::bounded, Method::pdr, Method::forward,
                                 Method::backward};
  SetOptions sets = {};
  Checkpoint* checkpoint = nullptr;
  effort::Schedule schedule = tuning::kSchedule;
};

enum class Verdict : std::uint8_t { safe, unsafe, undecided };

struct Safety {
  Verdict verdict = Verdict::undecided;

  /// If safe: whether that is only because the constraint allows no run at all.
  bool is_vacuous = false;

  /// If unsafe: a run with the fewest steps, whose last is bad. Step 0 follows the reset sequence.
  Trace trace;
  std::size_t reset_steps = 0;
  network::Pattern last_step;  ///< The value of every variable there.

  /// No step before this one can be bad.
  std::uint64_t first_open_step = 0;

  /// If undecided, why: none if the methods gave up.
  StopReason stopped = StopReason::none;

  /// The method that decided, and the latches that were left to it.
  Method method = Method::induction;
  std::size_t latches = 0;

  /// If unsafe: the number of the bad step.
  [[nodiscard]] std::size_t bad_step() const { return trace.size() - reset_steps - 1; }
};

/// Whether any run of the machine ends in a bad state. Methods share the effort by counts, so the
/// result is the same every time. A stop request leaves it undecided.
Safety check_safety(const Machine& machine, const SafetyOptions& options = {});

}  // namespace bddstream::reach
