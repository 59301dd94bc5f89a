#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace bddstream::tools {

/// Standard error: whole lines, under a status line that gives way to them. Thread-safe.
class Console {
 public:
  enum class Progress { never, on_terminal, always };

  explicit Console(std::string_view command) : command_(command) {}
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { set_progress(Progress::never); }

  /// Starts or ends a thread that shows the phases of the current Context. For one caller at a
  /// time.
  void set_progress(Progress when);

  /// "COMMAND: MESSAGE", with control characters escaped so that it is one line, and cut if long.
  void say(std::string_view message);

 private:
  using Clock = std::chrono::steady_clock;

  void watch(Progress when);
  bool wait_for_tick();
  void draw(const std::string& line);
  void erase_status();
  [[nodiscard]] std::string labelled(std::string_view message) const;

  std::string_view command_;
  std::jthread watcher_;
  std::mutex mutex_;  // Guards what follows, and standard error.
  std::condition_variable dismissed_;
  bool watching_ = false;
  bool status_shown_ = false;
};

/// One write that allocates nothing, so that the lines of parallel jobs do not mix.
void write_to_stderr(std::string_view text);

}  // namespace bddstream::tools
