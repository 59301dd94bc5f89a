#include "sink.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>

#include "../tuning.hpp"
#include "bddstream/detail/descriptor.hpp"
#include "bddstream/detail/output_batch.hpp"
#include "bddstream/detail/stall.hpp"
#include "bddstream/output.hpp"
#include "bddstream/stop.hpp"
#include "staged_file.hpp"

namespace bddstream::detail {
namespace {

/// `write_some` is like write(2), for that descriptor.
template <class WriteSome>
void write_fully(int descriptor, std::string_view bytes, const std::string& name,
                 WriteSome write_some) {
  while (!bytes.empty()) {
    const ssize_t count = write_some(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      if (wait_for_room(descriptor, tuning::kPatienceWithReader)) continue;
      throw StalledReader(name + ": " + Stopped(stop_requested()).what() +
                          "; the output is cut short, because its reader takes no more");
    } else if (errno == EPIPE) {
      throw BrokenPipe(name + ": the reader has left");
    } else if (errno != EINTR) {
      throw error_from_errno(name, "write");
    }
  }
}

ssize_t send_at_once(int socket, const void* bytes, std::size_t count) {
  return send(socket, bytes, count, MSG_DONTWAIT);
}

/// For a pipe whose writes block: one that polls as ready has room for PIPE_BUF bytes.
ssize_t write_what_fits(int pipe, const void* bytes, std::size_t count) {
  pollfd request{pipe, POLLOUT, 0};
  if (poll(&request, 1, 0) > 0) return write(pipe, bytes, std::min<std::size_t>(count, PIPE_BUF));
  errno = EAGAIN;
  return -1;
}

class FunctionSink final : public Sink {
 public:
  explicit FunctionSink(std::function<void(std::string_view)> consume)
      : consume_(std::move(consume)) {}
  void write(std::string_view bytes) override { consume_(bytes); }

 private:
  std::function<void(std::string_view)> consume_;
};

/// Never blocks in a write to a pipe or a socket, where it would miss a request to stop.
class DirectSink final : public Sink {
 public:
  DirectSink(Descriptor file, std::string name) : file_(std::move(file)), name_(std::move(name)) {
    struct stat status {};
    if (fstat(file_.get(), &status) != 0) throw error_from_errno(name_, "write");
    if (S_ISSOCK(status.st_mode)) write_some_ = send_at_once;
    if (S_ISFIFO(status.st_mode)) prepare_pipe();
  }
  void write(std::string_view bytes) override {
    write_fully(file_.get(), bytes, name_, write_some_);
  }
  void commit() override {
    if (close(file_.release()) != 0 && errno != EINTR) throw error_from_errno(name_, "write");
  }
  [[nodiscard]] bool is_terminal() const override { return isatty(file_.get()) != 0; }

 private:
  /// Other processes share the flags of an inherited pipe, so it is opened anew. That fails if it
  /// belongs to another user.
  void prepare_pipe() {
    enlarge_pipe(file_.get());
    const int flags = fcntl(file_.get(), F_GETFL);
    if ((flags & O_NONBLOCK) != 0 || (flags & O_ACCMODE) == O_RDONLY) return;
    const std::string path = "/proc/self/fd/" + std::to_string(file_.get());
    if (Descriptor own{open(path.c_str(), (flags & O_ACCMODE) | O_NONBLOCK | O_CLOEXEC)}) {
      file_ = std::move(own);
    } else {
      write_some_ = write_what_fits;
    }
  }

  Descriptor file_;
  std::string name_;
  ssize_t (*write_some_)(int, const void*, std::size_t) = ::write;
};

class StagedSink final : public Sink {
 public:
  explicit StagedSink(const std::string& path) : file_(std::make_unique<StagedFile>(path)) {}
  void write(std::string_view bytes) override {
    write_fully(file_->get(), bytes, file_->name(), ::write);
  }
  void commit() override { OutputBatch::commit(std::move(file_)); }
  [[nodiscard]] bool is_live() const override { return false; }

 private:
  std::unique_ptr<StagedFile> file_;
};

/// Waits for a fifo's reader by trying again, because a blocked open would miss a stop request.
Descriptor open_special_file(const std::string& path, bool is_fifo) {
  constexpr int kLongestPause = 50;
  for (int milliseconds = 1;; milliseconds = std::min(2 * milliseconds, kLongestPause)) {
    Descriptor file(open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    if (file) return file;
    if (!is_fifo || errno != ENXIO) throw error_from_errno(path, "write");
    throw_if_stop_requested();
    poll(nullptr, 0, milliseconds);
  }
}

}  // namespace

std::unique_ptr<Sink> open_sink(const std::string& path, const std::string& name) {
  if (const auto inherited = path == "-" ? STDOUT_FILENO : inherited_descriptor(path)) {
    Descriptor file = Descriptor::duplicate(*inherited);
    if (!file) throw error_from_errno(name, "write");
    return std::make_unique<DirectSink>(std::move(file), name);
  }
  struct stat status {};
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    return std::make_unique<DirectSink>(open_special_file(path, S_ISFIFO(status.st_mode)), name);
  }
  return std::make_unique<StagedSink>(path);
}

std::unique_ptr<Sink> function_sink(std::function<void(std::string_view)> consume) {
  return std::make_unique<FunctionSink>(std::move(consume));
}

}  // namespace bddstream::detail
