#include "bddstream/detail/stall.hpp"

#include <poll.h>
#include <sys/ioctl.h>

#include <utility>

#include "bddstream/stop.hpp"

namespace bddstream::detail {
namespace {

/// Room comes back a page or more at a time, but this shows every read from a pipe.
int bytes_not_taken(int descriptor) {
  int bytes = 0;
  if (ioctl(descriptor, TIOCOUTQ, &bytes) != 0) ioctl(descriptor, FIONREAD, &bytes);
  return bytes;
}

}  // namespace

bool wait_for_room(int descriptor, std::chrono::milliseconds patience) {
  using Clock = std::chrono::steady_clock;
  constexpr int kTickMilliseconds = 100;
  pollfd request{descriptor, POLLOUT, 0};
  Clock::time_point deadline;
  for (int waiting = -1; poll(&request, 1, kTickMilliseconds) <= 0;) {
    if (stop_requested() == StopReason::none) continue;
    const int before = std::exchange(waiting, bytes_not_taken(descriptor));
    if (waiting != before) deadline = Clock::now() + patience;
    if (Clock::now() >= deadline) return false;
  }
  return true;
}

}  // namespace bddstream::detail
