#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>

namespace bddstream::tools {

/// Standard error: whole lines, under a status line that gives way to them. Thread-safe.
class Console {
 public:
  enum class Progress { never, on_terminal, always };

  explicit Console(std::string_view command) : command_(command) {}

  void set_progress(Progress when);

  /// "COMMAND: MESSAGE", with control characters escaped so that it is one line.
  void say(std::string_view message);

  /// Calls `status` only if it is time to show it.
  void show_status(const std::function<std::string()>& status);

  void clear_status();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string labelled(std::string_view message) const;

  std::string_view command_;
  std::atomic<Clock::time_point> status_due_{Clock::time_point::max()};
  std::mutex mutex_;
  bool on_terminal_ = false;
  bool status_shown_ = false;
};

/// One write that allocates nothing, so that the lines of parallel jobs do not mix.
void write_to_stderr(std::string_view text);

}  // namespace bddstream::tools
