#include "libproblem/search/search.hpp"

#include <algorithm>
#include "libproblem/search/tuning.hpp"

namespace bddstream::search {
namespace {

constexpr Handle kFalse = Handle::constant(false);
constexpr Handle kTrue = Handle::constant(true);

/// A look-up costs several steps, so each variable keeps an account. It earns from hits and from
/// large subtrees, and pays for small ones. Where the cache is off the subtrees are therefore small
/// on average, and doing without it costs a bounded factor.
void add_credit(std::int32_t& credit, std::int64_t amount) {
  credit = static_cast<std::int32_t>(
      std::clamp(credit + amount, -tuning::kMostCredit, tuning::kMostCredit));
}

}  // namespace

Search::Search(const CompiledProblem& compiled, std::size_t cache_bytes)
    : state_(compiled),
      shown_(compiled.shown_variables),
      cache_(cache_bytes),
      credit_(compiled.variables, tuning::kMostCredit) {}

Handle Search::run(PathView prefix, Listener& listener) {
  if (!state_.follow(prefix)) return kFalse;
  listener_ = &listener;
  heard_ = prefix.length;
  decisions_.clear();
  Handle result = descend(prefix.length);
  while (!decisions_.empty()) {
    Decision& decision = decisions_.back();
    result = retreat(decision.var + 1, result);
    state_.undo(decision.mark);
    const bool witnessed = decision.var >= shown_ && result == kTrue;
    if (!decision.value && !witnessed) {
      result = try_high(decision, result) ? descend(decision.var + 1) : kFalse;
      continue;
    }
    result = retreat(decision.var, result);
    remember(decision, result);
    decisions_.pop_back();
  }
  return retreat(prefix.length, result);
}

/// Takes 0-branches from `var` down until the function is known.
inline Handle Search::descend(Var var) {
  for (;; ++var) {
    var = state_.next_stop(var);
    if (var == state_.compiled().variables) return arrive(var, kTrue);
    if (++steps_ >= next_poll_) [[unlikely]] {
      poll(var);
    }
    if (credit_[var] > 0) {
      if (const auto known = recall(var)) return arrive(var, *known);
    }
    decisions_.push_back({state_.mark(), steps_, var, false});
    if (!state_.decide(var, false)) return kFalse;
  }
}

inline bool Search::try_high(Decision& decision, Handle low) {
  if (heard_ > decision.var) listener_->turn(low);
  decision.value = true;
  return state_.decide(decision.var, true);
}

Handle Search::arrive(Var var, Handle result) {
  if (result == kFalse) return result;
  heard_ = std::min(var, shown_);
  listener_->arrive(state_, heard_);
  return result;
}

inline Handle Search::retreat(Var length, Handle result) {
  if (heard_ <= length) return result;
  steps_ += (heard_ - length) / 4;
  heard_ = length;
  return listener_->retreat(length, result);
}

std::optional<Handle> Search::recall(Var var) {
  state_.describe(var, key_);
  const auto known = cache_.find(key_);
  if (!known || !listener_->alive(*known)) return std::nullopt;
  add_credit(credit_[var], tuning::kCreditForHit);
  return known;
}

/// The state is again what it was when the decision was reached.
inline void Search::remember(const Decision& decision, Handle result) {
  const auto work = static_cast<std::int64_t>(steps_ - decision.steps_before);
  add_credit(credit_[decision.var], work - tuning::kWorthCaching);
  if (credit_[decision.var] <= 0 || !listener_->alive(result)) return;
  state_.describe(decision.var, key_);
  cache_.insert(key_, result);
}

void Search::poll(Var var) {
  next_poll_ = steps_ + tuning::kStepsPerPoll;
  const Var length = std::min(var, shown_);
  if (listener_->poll(state_, length)) heard_ = length;
}

}  // namespace bddstream::search
