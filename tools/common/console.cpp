#include "tools/common/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "bddstream/error.hpp"

namespace bddstream::tools {
namespace {

using namespace std::chrono_literals;

constexpr auto kLongWork = 1s;
constexpr auto kTerminalInterval = 200ms;
constexpr auto kLogInterval = 1s;
constexpr std::string_view kEraseLine = "\r\x1b[K";

bool stderr_can_redraw() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool in_background() {
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void write_to_stderr(std::string_view text) {
  // There is nowhere left to report a failure.
  [[maybe_unused]] const ssize_t count = write(STDERR_FILENO, text.data(), text.size());
}

void Console::set_progress(Progress when) {
  const std::lock_guard lock(mutex_);
  on_terminal_ = stderr_can_redraw();
  if (when == Progress::always) {
    status_due_ = Clock::now();
  } else if (when == Progress::on_terminal && on_terminal_) {
    status_due_ = Clock::now() + kLongWork;
  } else {
    status_due_ = Clock::time_point::max();
  }
}

void Console::say(std::string_view message) {
  const std::string line = labelled(message) + "\n";
  clear_status();
  write_to_stderr(line);
}

void Console::show_status(const std::function<std::string()>& status) {
  Clock::time_point due = status_due_;
  if (due == Clock::time_point::max()) return;
  const Clock::time_point now = Clock::now();
  const Clock::time_point next = now + (on_terminal_ ? kTerminalInterval : kLogInterval);
  if (now < due || !status_due_.compare_exchange_strong(due, next)) return;
  if (!on_terminal_) return say(status());
  if (in_background()) return;

  // A line that wrapped could not be erased.
  const std::string line = labelled(status()).substr(0, terminal_width() - 1);
  const std::lock_guard lock(mutex_);
  write_to_stderr(std::string(kEraseLine) + line);
  status_shown_ = true;
}

void Console::clear_status() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(status_shown_, false)) write_to_stderr(kEraseLine);
}

std::string Console::labelled(std::string_view message) const {
  std::string line = std::string(command_) + ": ";
  for (const char c : message) {
    if (static_cast<unsigned char>(c) >= ' ') {
      line += c;
    } else {
      const std::string quoted = quote({&c, 1});
      line.append(quoted, 1, quoted.size() - 2);
    }
  }
  return line;
}

}  // namespace bddstream::tools
