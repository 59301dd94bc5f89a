#include "tools/common/signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "bddstream/output.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::tools {
namespace {

void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

std::int64_t monotonic_milliseconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

void on_interrupt(int signal) {
  // One request often arrives twice: once for the process and once for its group.
  constexpr std::int64_t kEchoMilliseconds = 500;
  static std::atomic<std::int64_t> first_request{0};
  const std::int64_t now = monotonic_milliseconds();
  std::int64_t earlier = 0;
  if (first_request.compare_exchange_strong(earlier, now)) {
    request_stop(StopReason::interrupt);
  } else if (now - earlier > kEchoMilliseconds) {
    die_of(signal);
  }
}

}  // namespace

void handle_signals() {
  set_handler(SIGINT, on_interrupt);
  set_handler(SIGTERM, die_of);
  set_handler(SIGPIPE, die_of);
  if (!is_ignored(SIGHUP)) set_handler(SIGHUP, die_of);  // nohup ignores it.
  set_handler(SIGXFSZ, [](int) {});                      // Child processes would inherit SIG_IGN.
}

void start_timeout(double seconds) {
  constexpr double kMillion = 1e6;
  constexpr double kNever = 1e9;
  const auto microseconds =
      static_cast<std::int64_t>(std::clamp(seconds * kMillion, 1.0, kNever * kMillion));
  set_handler(SIGALRM, [](int) { request_stop(StopReason::timeout); });
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void die_of(int signal) {
  remove_unfinished_outputs();
  set_handler(signal, SIG_DFL);
  raise(signal);
  _exit(128 + signal);  // The first process of a container is immune to its own signals.
}

}  // namespace bddstream::tools
