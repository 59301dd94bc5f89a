#include "libsweep/storage/workers.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <span>
#include <system_error>

#include "bddstream/context.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

namespace {

thread_local unsigned thread_number = 0;

/// Yielding lets the spin cost little where another thread needs this very processor.
void wait_while(const std::atomic<std::uint32_t>& counter, std::uint32_t value) {
  for (unsigned spin = 0; spin < tuning::kSpins && counter == value; ++spin) {
    std::this_thread::yield();
  }
  counter.wait(value);
}

}  // namespace

Workers::~Workers() {
  if (helpers_.empty()) return;
  is_closed_ = true;
  ++steps_;
  steps_.notify_all();
}

unsigned Workers::thread() {
  return thread_number;
}

void Workers::run_tasks(std::uint64_t items, unsigned tasks,
                        const std::function<void(unsigned)>& step) {
  assert(tasks >= 1 && tasks <= kMostPartitions);
  if (tasks == 1 || items / tasks < tuning::kLeastSharedTask || !start_helpers(tasks)) {
    for (unsigned task = 0; task < tasks; ++task) step(task);
    return;
  }
  step_ = &step;
  unfinished_ = tasks;
  offers_ = (~std::uint64_t{0} >> (64 - tasks)) - 1;
  ++steps_;
  steps_.notify_all();
  run_task(0);
  take_offers(0);
  for (std::uint32_t left = unfinished_; left != 0; left = unfinished_) {
    wait_while(unfinished_, left);
  }
  for (const std::exception_ptr& failure : std::span(failures_).first(tasks)) {
    if (failure) std::rethrow_exception(failure);
  }
}

bool Workers::start_helpers(unsigned tasks) {
  try {
    while (helpers_.size() + 1 < std::min(threads_, tasks)) {
      helpers_.push_back(start_thread([this, number = helpers_.size() + 1] { help(number); }));
    }
  } catch (const std::system_error&) {
    threads_ = helpers_.size() + 1;
  }
  return !helpers_.empty();
}

void Workers::help(unsigned number) {
  thread_number = number;
  for (std::uint32_t seen = steps_; !is_closed_; seen = steps_) {
    take_offers(number);
    wait_while(steps_, seen);
  }
}

/// A thread takes the task of its own number first, whose data is likely to be in its cache.
void Workers::take_offers(unsigned preferred) {
  for (std::uint64_t offers = offers_; offers != 0; offers = offers_) {
    const unsigned task = (offers >> preferred & 1) != 0 ? preferred : std::countr_zero(offers);
    if (offers_.compare_exchange_weak(offers, offers ^ std::uint64_t{1} << task)) run_task(task);
  }
}

void Workers::run_task(unsigned task) noexcept {
  try {
    failures_[task] = nullptr;
    (*step_)(task);
  } catch (...) {
    failures_[task] = std::current_exception();
  }
  if (--unfinished_ == 0) unfinished_.notify_all();
}

}  // namespace bddstream::sweep
