#include "libproblem/make_build/run_make.hpp"

#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/descriptor.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::make_build {
namespace {

constexpr int kCannotRun = 127;

/// make as a child process, with its standard output and error in one pipe. It gets SIGTERM if this
/// process dies or leaves early, and passes that on to its jobs.
class MakeProcess {
 public:
  MakeProcess(const std::string& folder, unsigned jobs) {
    const std::string jobs_flag = "-j" + std::to_string(jobs);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw error_from_errno("make", "start");
    pipe_ = detail::Descriptor(ends[0]);
    const detail::Descriptor its_end(ends[1]);
    pid_ = fork();
    if (pid_ == 0) become_make(folder.c_str(), jobs_flag.c_str(), its_end.get());
    if (pid_ < 0) throw error_from_errno("make", "start");
  }

  MakeProcess(const MakeProcess&) = delete;
  MakeProcess& operator=(const MakeProcess&) = delete;
  ~MakeProcess() {
    if (pid_ <= 0) return;
    kill(pid_, SIGTERM);
    wait();
  }

  /// Adds to `text` what arrives within a tenth of a second. False at the end.
  bool read_some(std::string& text) const {
    constexpr int kMilliseconds = 100;
    pollfd waiting = {pipe_.get(), POLLIN, 0};
    if (poll(&waiting, 1, kMilliseconds) <= 0) return !has_ended();
    std::array<char, 4096> buffer;
    const ssize_t size = ::read(pipe_.get(), buffer.data(), buffer.size());
    if (size > 0) text.append(buffer.data(), size);
    return size > 0;
  }

  /// The exit status, or -1 after a signal.
  int wait() {
    int status = -1;
    waitpid(std::exchange(pid_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  /// Something that a job left running, such as an ssh master, may keep the pipe open.
  [[nodiscard]] bool has_ended() const {
    siginfo_t info{};
    return waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  [[noreturn]] static void become_make(const char* folder, const char* jobs_flag, int pipe) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(pipe, STDOUT_FILENO);
    dup2(pipe, STDERR_FILENO);
    // A make that runs bddbuild must not pass its flags on, and we read the messages in English.
    for (const char* name : {"MAKEFLAGS", "GNUMAKEFLAGS", "MAKELEVEL", "MAKEFILES"}) unsetenv(name);
    setenv("LANGUAGE", "en", 1);
    if (chdir(folder) == 0) {
      execlp("make", "make", "-f", "Makefile", jobs_flag, "BDDBUILD_LOCKED=1", nullptr);
    }
    _exit(kCannotRun);
  }

  pid_t pid_;
  detail::Descriptor pipe_;
};

/// Whether the line is the Makefile's "[STEP/STEPS] WHAT", and not a job's that only starts so.
bool is_announcement(const std::string& line) {
  return std::ranges::any_of(std::array{"out/*", "work/*", "slice *"}, [&](std::string what) {
    return fnmatch(what.insert(0, "\\[[-0-9]*/[0-9]*] ").c_str(), line.c_str(), 0) == 0;
  });
}

/// Sorts make's output into progress, warnings and the cause of a failure. A job's line is held
/// back for a moment, since only the next line tells a warning from a last word.
class Transcript {
 public:
  explicit Transcript(Host& host) : host_(host) {}

  void add(std::string line) {
    if (is_announcement(line)) {
      status_ = std::move(line);
    } else if (line.starts_with("make: ***")) {
      if (!failure_.empty()) return;
      partial_ = line.ends_with("Error 3");
      failure_ = held_.empty() || partial_ ? std::move(line) : std::exchange(held_, {});
    } else {
      release();
      held_ = std::move(line);
    }
  }

  void release() {
    if (!held_.empty()) host_.notice(std::exchange(held_, {}));
  }

  [[nodiscard]] const std::string& status() const { return status_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] bool partial() const { return partial_; }

 private:
  Host& host_;
  std::string status_;
  std::string held_;
  std::string failure_;
  bool partial_ = false;
};

}  // namespace

bool run_make(const Folder& folder, unsigned jobs, Host& host) {
  MakeProcess make(folder.path(), jobs);
  Transcript transcript(host);
  const Phase phase("make", [&] { return transcript.status(); });
  std::string text;
  for (bool running = true; running;) {
    const std::size_t known = text.size();
    running = make.read_some(text);
    throw_if_stop_requested();
    if (text.size() == known) transcript.release();
    for (std::size_t end = 0; (end = text.find('\n')) != std::string::npos;) {
      transcript.add(text.substr(0, end));
      text.erase(0, end + 1);
    }
  }
  const int status = make.wait();
  transcript.release();
  if (status == 0 || transcript.partial()) return status == 0;
  if (status == kCannotRun) {
    throw Error(folder.path() + ": cannot run make; install GNU make and run bddbuild again");
  }
  const std::string cause = transcript.failure().empty() ? "make was killed" : transcript.failure();
  throw Error(folder.path() + ": " + cause + "; what is finished is kept for the next run");
}

}  // namespace bddstream::make_build
