#include "tools/common/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>
#include <new>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/stall.hpp"
#include "bddstream/error.hpp"

namespace bddstream::tools {
namespace {

using namespace std::chrono_literals;

constexpr auto kTick = 200ms;
constexpr int kTicksInSecond = 1s / kTick;
constexpr std::clock_t kIdleTick = CLOCKS_PER_SEC / 500;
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

std::string status() {
  const std::string phases = Context::current().progress();
  return phases.empty() ? "working" : phases;
}

/// Cuts the middle out of a long message, which starts with the place and ends with the remedy.
std::string shortened(std::string_view message) {
  constexpr std::size_t kHead = 300;
  constexpr std::size_t kTail = 160;
  constexpr std::string_view kGap = " [...] ";
  if (message.size() <= kHead + kGap.size() + kTail) return std::string(message);
  const auto start_of_character = [&](std::size_t at) {
    while (at < message.size() && (message[at] & 0xc0) == 0x80) ++at;
    return at;
  };
  return std::string(message.substr(0, start_of_character(kHead)))
      .append(kGap)
      .append(message.substr(start_of_character(message.size() - kTail)));
}

}  // namespace

void write_to_stderr(std::string_view text) {
  // It may be the very pipe whose stalled reader has just been waited for, so patience is short.
  if (!detail::wait_for_room(STDERR_FILENO, 100ms)) return;
  // There is nowhere left to report a failure.
  [[maybe_unused]] const ssize_t count = write(STDERR_FILENO, text.data(), text.size());
}

void Console::set_progress(Progress when) {
  if (watcher_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      watching_ = false;
      erase_status();
    }
    dismissed_.notify_one();
    watcher_.join();
  }
  if (when == Progress::never || (when == Progress::on_terminal && !stderr_can_redraw())) return;
  status();  // From the first request on, phases are recorded.
  watching_ = true;
  watcher_ = start_thread([this, when] { watch(when); });
}

void Console::say(std::string_view message) {
  const std::string line = labelled(message) + "\n";
  const std::lock_guard lock(mutex_);
  erase_status();
  write_to_stderr(line);
}

/// A log gets a line each second. A terminal is redrawn at each tick, but not while the command
/// only waits: what it waits for may be a pager, or someone who is typing.
void Console::watch(Progress when) {
  const bool redraws = stderr_can_redraw();
  const Clock::time_point start = Clock::now();
  std::string last_text;
  std::clock_t last_clock = std::clock();
  for (int tick = 1; wait_for_tick(); ++tick) {
    try {
      const std::string text = status();
      const bool has_news = std::exchange(last_text, text) != text;
      const std::clock_t before = std::exchange(last_clock, std::clock());
      const bool is_due = when == Progress::always ||
                          (tick >= kTicksInSecond && (has_news || last_clock - before > kIdleTick));
      const std::string line = text + ", " + std::to_string((Clock::now() - start) / 1s) + " s";
      if (redraws && is_due && !in_background()) draw(line);
      if (!redraws && tick % kTicksInSecond == 1) say(line);
    } catch (const std::bad_alloc&) {
      // The work has the memory just now.
    }
  }
}

bool Console::wait_for_tick() {
  std::unique_lock lock(mutex_);
  return !dismissed_.wait_for(lock, kTick, [this] { return !watching_; });
}

void Console::draw(const std::string& line) {
  // A line that wrapped could not be erased.
  const std::string text = std::string(kEraseLine) + labelled(line).substr(0, terminal_width() - 1);
  const std::lock_guard lock(mutex_);
  if (!watching_) return;
  write_to_stderr(text);
  status_shown_ = true;
}

void Console::erase_status() {
  if (std::exchange(status_shown_, false)) write_to_stderr(kEraseLine);
}

std::string Console::labelled(std::string_view message) const {
  std::string line = std::string(command_) + ": ";
  for (const char c : shortened(message)) {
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
