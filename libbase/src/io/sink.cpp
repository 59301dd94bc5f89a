#include "sink.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "bddstream/detail/descriptor.hpp"
#include "bddstream/detail/output_batch.hpp"
#include "bddstream/output.hpp"
#include "bddstream/stop.hpp"
#include "staged_file.hpp"

namespace bddstream::detail {
namespace {

void write_fully(int descriptor, std::string_view bytes, const std::string& name) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd request{descriptor, POLLOUT, 0};
      poll(&request, 1, -1);
    } else if (errno == EPIPE) {
      throw BrokenPipe(name + ": the reader has left");
    } else if (errno != EINTR) {
      throw error_from_errno(name, "write");
    }
  }
}

class FunctionSink final : public Sink {
 public:
  explicit FunctionSink(std::function<void(std::string_view)> consume)
      : consume_(std::move(consume)) {}
  void write(std::string_view bytes) override { consume_(bytes); }

 private:
  std::function<void(std::string_view)> consume_;
};

class DirectSink final : public Sink {
 public:
  DirectSink(Descriptor file, std::string name) : file_(std::move(file)), name_(std::move(name)) {
    enlarge_pipe(file_.get());
  }
  void write(std::string_view bytes) override { write_fully(file_.get(), bytes, name_); }
  void commit() override {
    if (close(file_.release()) != 0 && errno != EINTR) throw error_from_errno(name_, "write");
  }
  [[nodiscard]] bool is_terminal() const override { return isatty(file_.get()) != 0; }

 private:
  Descriptor file_;
  std::string name_;
};

class StagedSink final : public Sink {
 public:
  explicit StagedSink(const std::string& path) : file_(std::make_unique<StagedFile>(path)) {}
  void write(std::string_view bytes) override { write_fully(file_->get(), bytes, file_->name()); }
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
    if (file) {
      fcntl(file.get(), F_SETFL, O_WRONLY);
      return file;
    }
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
