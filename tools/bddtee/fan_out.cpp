#include "tools/bddtee/fan_out.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/descriptor.hpp"
#include "bddstream/detail/stall.hpp"
#include "bddstream/output.hpp"
#include "bddstream/stop.hpp"
#include "tools/bddtee/backlog.hpp"

namespace bddstream::tools {
namespace {

constexpr std::size_t kBlockBytes = 64 << 10;
constexpr std::chrono::milliseconds kStopCheck{100};
constexpr std::chrono::milliseconds kGraceAfterStop{500};
constexpr std::chrono::seconds kGraceAfterFailure{1};

/// An Output works on a copy of an inherited descriptor. If the original stayed open, its reader
/// would see no end until all the other readers had finished.
void let_go_of(const std::string& path) {
  const auto descriptor = path == "-" ? STDOUT_FILENO : detail::inherited_descriptor(path);
  if (!descriptor || descriptor == STDERR_FILENO) return;
  const int nothing = open("/dev/null", O_WRONLY);
  dup2(nothing, *descriptor);
  close(nothing);
}

/// A name that is not taken yet will be a regular file.
mode_t kind_of(const std::string& path) {
  struct stat status {};
  const int result = path == "-" ? fstat(STDOUT_FILENO, &status) : stat(path.c_str(), &status);
  return result == 0 ? status.st_mode : S_IFREG;
}

/// In this thread, a closed pipe is then an exception and not the end of the process.
void block_sigpipe() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

/// What the threads share. They are detached, since one may be stuck on a reader for ever.
class FanOut::Hub {
 public:
  explicit Hub(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
      const mode_t kind = kind_of(path);
      branches_.push_back({path, S_ISCHR(kind), S_ISREG(kind)});
    }
  }

  void serve(std::size_t index) {
    block_sigpipe();
    Branch& branch = branches_[index];
    std::exception_ptr failure;
    bool left = false;
    bool served = false;
    try {
      deliver(branch);
      served = true;
    } catch (const BrokenPipe&) {
      left = true;
    } catch (const Stopped&) {
      // The fifo had no reader yet. The others still get their partial stream.
    } catch (const detail::StalledReader&) {
      // Nor does this reader hold them up.
    } catch (...) {
      failure = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    branch.done = true;
    branch.left = left;
    branch.served = served;
    if (!failure_) failure_ = failure;
    taken_.notify_all();
  }

  void append(std::string_view block) {
    std::unique_lock lock(mutex_);
    while (!failure_ && stop_requested() == StopReason::none && is_ahead_of_all(block.size())) {
      taken_.wait_for(lock, kStopCheck);
    }
    throw_if_failed();
    backlog_.append(block, oldest_wanted());
    added_.notify_all();
  }

  std::vector<std::string> finish() {
    std::unique_lock lock(mutex_);
    state_ = State::whole;
    added_.notify_all();
    wait_for_readers(lock);
    throw_if_failed();
    std::vector<std::string> unserved;
    for (const Branch& branch : branches_) {
      if (!branch.served && !branch.left) unserved.push_back(branch.path);
    }
    return unserved;
  }

  /// Gives late readers a moment, since one whose fifo is never opened would wait for ever.
  void abandon() {
    std::unique_lock lock(mutex_);
    if (std::exchange(state_, State::abandoned) == State::whole && !failure_) return;
    added_.notify_all();
    taken_.wait_for(lock, kGraceAfterFailure, [this] { return all_done(); });
  }

 private:
  enum class State { flowing, whole, abandoned };

  struct Branch {
    std::string path;
    bool is_device;
    bool is_file;
    std::uint64_t offset = 0;
    bool done = false;
    bool left = false;
    bool served = false;
  };

  void deliver(Branch& branch) {
    Output output = Output::create(branch.path);
    let_go_of(branch.path);
    std::vector<char> block(kBlockBytes);
    while (const std::size_t count = take(branch, block)) {
      output.write({block.data(), count});
      output.flush();
    }
    if (is_whole()) output.commit();
  }

  /// Waits for bytes, and returns how many: 0 at the end.
  std::size_t take(Branch& branch, std::span<char> block) {
    std::unique_lock lock(mutex_);
    added_.wait(lock, [&] { return branch.offset < backlog_.end() || state_ != State::flowing; });
    if (branch.offset == backlog_.end() || state_ == State::abandoned) return 0;
    const std::size_t count = backlog_.read(branch.offset, block);
    branch.offset += count;
    taken_.notify_all();
    return count;
  }

  bool is_whole() {
    const std::lock_guard lock(mutex_);
    return state_ == State::whole;
  }

  // The rest need the lock.

  /// After a request to stop, readers get a moment to take the rest. A file is always finished.
  void wait_for_readers(std::unique_lock<std::mutex>& lock) {
    const Phase phase("waiting for readers");
    const auto is_over = [this] { return failure_ || all_done(); };
    while (!is_over() && stop_requested() == StopReason::none) taken_.wait_for(lock, kStopCheck);
    taken_.wait_for(lock, kGraceAfterStop, is_over);
    taken_.wait(lock, [this] {
      return failure_ ||
             std::ranges::all_of(branches_, [](const Branch& b) { return b.done || !b.is_file; });
    });
  }

  /// Devices set the pace only when alone: /dev/null would send the whole stream to the spool.
  [[nodiscard]] bool is_ahead_of_all(std::size_t more) const {
    bool has_pacer = false;
    for (const Branch& branch : branches_) {
      if (branch.done || branch.is_device) continue;
      if (backlog_.end() + more - branch.offset <= Backlog::kMemoryBytes) return false;
      has_pacer = true;
    }
    return has_pacer || backlog_.end() + more - oldest_wanted() > Backlog::kMemoryBytes;
  }

  [[nodiscard]] std::uint64_t oldest_wanted() const {
    std::uint64_t oldest = backlog_.end();
    for (const Branch& branch : branches_) {
      if (!branch.done) oldest = std::min(oldest, branch.offset);
    }
    return oldest;
  }

  [[nodiscard]] bool all_done() const {
    return std::all_of(branches_.begin(), branches_.end(), [](const Branch& b) { return b.done; });
  }

  void throw_if_failed() const {
    if (failure_) std::rethrow_exception(failure_);
    bool any_left = false;
    for (const Branch& branch : branches_) {
      if (!branch.left && !branch.is_device) return;
      any_left |= branch.left;
    }
    if (any_left) throw BrokenPipe("every reader has left");
  }

  std::mutex mutex_;
  std::condition_variable added_;
  std::condition_variable taken_;
  Backlog backlog_;
  std::vector<Branch> branches_;
  State state_ = State::flowing;
  std::exception_ptr failure_;
};

FanOut::FanOut(const std::vector<std::string>& paths) : hub_(std::make_shared<Hub>(paths)) {
  for (std::size_t index = 0; index < paths.size(); ++index) {
    start_thread([hub = hub_, index] { hub->serve(index); }).detach();
  }
}

FanOut::~FanOut() {
  hub_->abandon();
}

void FanOut::write(std::string_view bytes) {
  for (std::size_t start = 0; start < bytes.size(); start += kBlockBytes) {
    hub_->append(bytes.substr(start, kBlockBytes));
  }
}

std::vector<std::string> FanOut::finish() {
  return hub_->finish();
}

}  // namespace bddstream::tools
