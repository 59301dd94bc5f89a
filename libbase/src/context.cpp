#include "bddstream/context.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <new>

#include "context_state.hpp"

namespace bddstream {

using detail::ContextState;
using detail::this_thread_state;

namespace {

/// Operator new may be charged to it, before main and after. So it is neither allocated nor ended.
ContextState& process_state() {
  alignas(ContextState) static std::array<std::byte, sizeof(ContextState)> storage;
  static auto* const state = new (storage.data()) ContextState;
  return *state;
}

}  // namespace

detail::ThreadState& detail::this_thread_state() {
  thread_local constinit ThreadState state;
  return state;
}

ContextState& ContextState::current() {
  ContextState* const chosen = this_thread_state().context;
  return chosen != nullptr ? *chosen : process_state();
}

void ContextState::answer_progress_request() {
  ThreadState& thread = this_thread_state();
  const std::uint64_t request = progress_requests.load(std::memory_order_relaxed);
  if (std::exchange(thread.answered_request, request) == request) return;
  try {
    for (Phase* phase = thread.innermost; phase != nullptr; phase = phase->outer_) {
      if (phase->shown_in_ != this || !phase->status_) continue;
      std::string status = phase->status_();
      const std::lock_guard lock(mutex);
      phase->last_status_ = std::move(status);
    }
  } catch (const std::bad_alloc&) {
    // Being watched must not make work fail.
  }
}

std::string ContextState::progress() {
  ++progress_requests;
  const std::lock_guard lock(mutex);
  std::string line;
  for (const Phase* phase : phases) {
    // Of threads that do the same, the first speaks for all.
    if (*std::ranges::find(phases, phase->name_, &Phase::name_) != phase) continue;
    line.append(line.empty() ? "" : "; ").append(phase->name_);
    if (!phase->last_status_.empty()) line.append(": ").append(phase->last_status_);
  }
  return line;
}

Context::Context() : state_(std::make_shared<ContextState>()) {}

Context Context::current() {
  return Context(ContextState::current().share());
}

Context Context::process() {
  return Context(process_state().share());
}

void Context::request_stop(StopReason reason) const noexcept {
  static_assert(std::atomic<StopReason>::is_always_lock_free);
  state_->stop.store(reason, std::memory_order_relaxed);
}

std::string Context::progress() const {
  return state_->progress();
}

Context::Scope::Scope(Context context)
    : context_(std::move(context)),
      outer_(std::exchange(this_thread_state().context, context_.state_.get())) {}

Context::Scope::~Scope() {
  this_thread_state().context = outer_;
}

Phase::Phase(std::string name, std::function<std::string()> status)
    : name_(std::move(name)), status_(std::move(status)), outer_(this_thread_state().innermost) {
  ContextState& context = ContextState::current();
  if (context.is_watched()) {
    const std::lock_guard lock(context.mutex);
    context.phases.push_back(this);
    shown_in_ = &context;
  }
  this_thread_state().innermost = this;
}

Phase::~Phase() {
  assert(this_thread_state().innermost == this && "phases end in reverse order, where they began");
  this_thread_state().innermost = outer_;
  if (shown_in_ == nullptr) return;
  const std::lock_guard lock(shown_in_->mutex);
  std::erase(shown_in_->phases, this);
}

}  // namespace bddstream
