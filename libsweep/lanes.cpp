#include "lanes.hpp"

#include <system_error>
#include <utility>

#include "bddstream/context.hpp"
#include "tuning.hpp"

namespace bddstream::sweep {

namespace {

thread_local unsigned thread_number = 0;

}  // namespace

Lanes::~Lanes() {
  if (!helper_.joinable()) return;
  set(State::closed);
  helper_.join();
}

unsigned Lanes::thread() {
  return thread_number;
}

void Lanes::run_both(std::uint64_t items, const std::function<void(unsigned)>& step) {
  if (items < tuning::kLeastSharedLevel || !start_helper()) {
    step(0);
    return step(1);
  }
  step_ = &step;
  set(State::offered);
  run_lane(0);
  if (take()) {
    run_lane(1);
    set(State::idle);
  }
  wait_while(State::taken);
  for (const std::exception_ptr& failure : failures_) {
    if (failure) std::rethrow_exception(failure);
  }
}

bool Lanes::start_helper() {
  try {
    if (may_share_ && !helper_.joinable()) helper_ = start_thread([this] { help(); });
  } catch (const std::system_error&) {
    may_share_ = false;
  }
  return may_share_;
}

void Lanes::help() {
  thread_number = 1;
  for (State seen = State::idle; seen != State::closed; seen = state_) {
    if (seen != State::offered) {
      wait_while(seen);
    } else if (take()) {
      run_lane(1);
      set(State::idle);
    }
  }
}

bool Lanes::take() {
  State offered = State::offered;
  return state_.compare_exchange_strong(offered, State::taken);
}

void Lanes::run_lane(unsigned lane) noexcept {
  try {
    failures_[lane] = nullptr;
    (*step_)(lane);
  } catch (...) {
    failures_[lane] = std::current_exception();
  }
}

void Lanes::set(State state) {
  state_ = state;
  state_.notify_all();
}

/// Yielding lets the spin cost little where the other thread needs this very processor.
void Lanes::wait_while(State state) const {
  for (unsigned spin = 0; spin < tuning::kSpins && state_ == state; ++spin) {
    std::this_thread::yield();
  }
  state_.wait(state);
}

}  // namespace bddstream::sweep
