#include "libproblem/search/search.hpp"

#include <algorithm>
#include <utility>
#include "libproblem/search/tuning.hpp"

namespace bddstream::search {
namespace {

constexpr Handle kFalse = Handle::constant(false);
constexpr Handle kTrue = Handle::constant(true);
constexpr std::uint64_t kNever = UINT64_MAX;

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
      credit_(compiled.variables, tuning::kMostCredit),
      least_patience_(tuning::kLeastPatience),
      patience_(tuning::kFirstPatience + tuning::kPatiencePerQuota * compiled.quotas.quotas()) {
  if (compiled.quotas.quotas() * tuning::kOracleBytesPerQuota > cache_bytes) patience_ = kNever;
}

Handle Search::run(PathView prefix, Listener& listener) {
  if (!state_.follow(prefix)) return kFalse;
  listener_ = &listener;
  prefix_ = prefix;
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

common::Steps Search::work() const {
  return steps_ * tuning::kStepsPerDecision + state_.writes() / tuning::kWritesPerStep +
         (oracle_ ? oracle_->steps() : 0);
}

/// Takes 0-branches from `var` down until the function is known.
inline Handle Search::descend(Var var) {
  for (;; ++var) {
    var = state_.next_stop(var);
    if (var == state_.compiled().variables) return arrive(var, kTrue);
    if (++steps_ >= next_poll_) [[unlikely]] {
      if (const auto verdict = poll(var)) return *verdict;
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
  has_arrived_ = true;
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

/// A result is that of the last decision's branch, and comes with the later decisions dropped.
std::optional<Handle> Search::poll(Var var) {
  const Var length = std::min(var, shown_);
  if (listener_->poll(state_, length)) heard_ = length;
  if (std::exchange(has_arrived_, false)) barren_since_ = work();
  const bool is_due = patience_ != kNever && work() - barren_since_ >= patience_;
  const auto verdict = is_due ? consult(var) : std::nullopt;
  next_poll_ = steps_ + std::min(tuning::kStepsPerPoll, patience_ / tuning::kPatiencePerPoll);
  return verdict;
}

/// The solver may take as long as the search has waited, and the next wait is as long as the
/// solver took, or doubles if that was in vain or not enough. So easy questions are asked often,
/// and a hard one gets ever more time.
std::optional<Handle> Search::consult(Var var) {
  auto verdict = common::attempt([&] {
    if (!oracle_) oracle_ = std::make_unique<Oracle>(state_.compiled());
    const common::Steps before = oracle_->steps();
    const auto result = ask_oracle(var);
    const common::Steps taken = oracle_->steps() - before;
    patience_ = result && taken < patience_ ? least_patience_ + taken : 2 * patience_;
    return result;
  });
  barren_since_ = work();
  if (verdict) return *verdict;
  oracle_.reset();
  patience_ = kNever;
  return std::nullopt;
}

/// Each refutation shows how many of the decisions it needed, and the next question leaves out the
/// last of those. If the shown values themselves have a solution, the hidden part is settled.
std::optional<Handle> Search::ask_oracle(Var var) {
  std::vector<Lit> path;
  for (Var i = 0; i < prefix_.length; ++i) path.push_back(literal(i, prefix_[i]));
  for (const Decision& decision : decisions_) {
    if (decision.var < shown_) path.push_back(literal(decision.var, decision.value));
  }
  const common::Steps end = oracle_->steps() + patience_;
  Oracle::Answer answer = oracle_->ask(path, patience_);
  if (answer == Oracle::Answer::satisfiable && var >= shown_ && oracle_->is_exact()) {
    decisions_.resize(std::min(decisions_.size(), path.size() - prefix_.length + 1));
    return arrive(var, kTrue);
  }
  if (answer != Oracle::Answer::unsatisfiable) return std::nullopt;
  std::size_t hopeless = 0;
  while (answer == Oracle::Answer::unsatisfiable) {
    while (path.size() > prefix_.length && !oracle_->needed(path.back())) path.pop_back();
    hopeless = path.size() - prefix_.length;
    if (hopeless == 0) break;
    path.pop_back();
    answer = oracle_->ask(path, end - std::min(end, oracle_->steps()));
  }
  decisions_.resize(hopeless);
  return kFalse;
}

}  // namespace bddstream::search
