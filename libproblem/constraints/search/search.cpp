#include "libproblem/constraints/search/search.hpp"

#include <algorithm>
#include <utility>
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::solve {
namespace {

constexpr Handle kFalse = Handle::constant(false);
constexpr Handle kTrue = Handle::constant(true);
constexpr std::uint64_t kNever = UINT64_MAX;

/// A look-up in the cache costs several steps, so each variable has a credit. Hits and large
/// subtrees raise it, and small subtrees lower it. Where the credit is gone the subtrees are small
/// on average, so doing without the cache costs a bounded factor.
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
      patience_(tuning::kFirstPatience +
                tuning::kPatiencePerClause * compiled.renamed.cardinalities()) {
  if (!SatEncoding::fits(compiled.renamed, cache_bytes)) patience_ = kNever;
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

effort::Steps Search::work() const {
  return steps_ * tuning::kStepsPerDecision + state_.writes() / tuning::kWritesPerStep +
         (sat_ ? sat_->steps() : 0);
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
  arrived_at_ = steps_;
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

/// If the SAT solver settles a branch, this drops the decisions below it and returns that branch's
/// result.
std::optional<Handle> Search::poll(Var var) {
  const Var length = std::min(var, shown_);
  if (listener_->poll(state_, length)) heard_ = length;
  if (arrived_at_ >= std::exchange(polled_at_, steps_)) barren_since_ = work();
  const bool is_due = patience_ != kNever && work() - barren_since_ >= patience_;
  const auto verdict = is_due ? consult(var) : std::nullopt;
  next_poll_ = steps_ + std::min(tuning::kStepsPerPoll(), patience_ / tuning::kPatiencePerPoll);
  return verdict;
}

/// The solver may take as long as the search has waited. The wait halves, down to about what the
/// solver takes, if the search had been stuck all along in the one subtree that the answer ends.
/// Otherwise the search was getting on by itself, or the solver needs longer, and the wait doubles.
std::optional<Handle> Search::consult(Var var) {
  const std::uint64_t waited = steps_ - std::max(arrived_at_, std::exchange(asked_at_, steps_));
  auto verdict = effort::attempt([&] {
    if (!sat_) {
      sat_ = std::make_unique<SatEncoding>(state_.compiled().renamed);
      for (const auto graph : state_.compiled().graphs) sat_->add(graph);
    }
    const effort::Steps before = sat_->steps();
    const auto result = ask_solver(var);
    const std::uint64_t stuck = steps_ - (decisions_.empty() ? 0 : decisions_.back().steps_before);
    const bool helped = result && stuck >= waited - waited / tuning::kSlackOfStuck;
    patience_ = helped ? std::max(patience_ / 2, tuning::kLeastPatience + sat_->steps() - before)
                       : 2 * patience_;
    return result;
  });
  barren_since_ = work();
  if (verdict) return *verdict;
  sat_.reset();
  patience_ = kNever;
  return std::nullopt;
}

/// Finds the shortest prefix of the path that has no solution. It starts where the last solution
/// branched off, and skips as much of the path as agrees with each solution that the solver finds.
/// If a solution agrees with all the shown values, the hidden part has a witness.
std::optional<Handle> Search::ask_solver(Var var) {
  std::vector<Lit> path;
  for (Var i = 0; i < prefix_.length; ++i) path.push_back(literal(i, prefix_[i]));
  std::size_t length = path.size();
  for (const Decision& decision : decisions_) {
    if (decision.var >= shown_) break;
    path.push_back(literal(decision.var, decision.value));
    if (decision.steps_before <= arrived_at_) length = path.size();
  }
  sat_->prefer(path);
  for (const effort::Steps end = sat_->steps() + patience_;; ++length) {
    const effort::Steps effort = end - std::min(end, sat_->steps());
    const SatEncoding::Answer answer = sat_->ask(std::span(path).first(length), effort);
    if (answer == SatEncoding::Answer::unknown) return std::nullopt;
    if (answer == SatEncoding::Answer::unsatisfiable) break;
    while (length < path.size() && sat_->holds(path[length])) ++length;
    if (length < path.size()) continue;
    if (var < shown_ || !sat_->is_exact()) return std::nullopt;
    decisions_.resize(std::min(decisions_.size(), length - prefix_.length + 1));
    return arrive(var, kTrue);
  }
  while (length > prefix_.length && !sat_->needed(path[length - 1])) --length;
  decisions_.resize(length - prefix_.length);
  return kFalse;
}

}  // namespace bddstream::solve
