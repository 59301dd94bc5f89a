#include "bddstream/stop.hpp"

#include <atomic>

namespace bddstream {
namespace {

std::atomic<StopReason> requested_stop{StopReason::none};
static_assert(decltype(requested_stop)::is_always_lock_free);

}  // namespace

const char* Stopped::what() const noexcept {
  switch (reason_) {
    case StopReason::timeout:
      return "stopped at the time limit";
    case StopReason::size_limit:
      return "stopped at the size limit";
    case StopReason::partial_input:
      return "stopped where an input ends early";
    default:
      return "interrupted";
  }
}

void request_stop(StopReason reason) noexcept {
  requested_stop.store(reason, std::memory_order_relaxed);
}

StopReason stop_requested() noexcept {
  return requested_stop.load(std::memory_order_relaxed);
}

void throw_if_stop_requested() {
  if (const StopReason reason = stop_requested(); reason != StopReason::none) throw Stopped(reason);
}

}  // namespace bddstream
