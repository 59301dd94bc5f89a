#include "source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "bddstream/detail/descriptor.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::detail {
namespace {

class StringSource final : public Source {
 public:
  explicit StringSource(std::string bytes) : Source(std::move(bytes), true) {}

 private:
  std::size_t fetch(std::span<char> /*buffer*/) override { return 0; }
};

class FileSource final : public Source {
 public:
  FileSource(Descriptor file, std::string name, const std::function<void()>& on_wait)
      : file_(std::move(file)), name_(std::move(name)), on_wait_(on_wait) {
    struct stat status {};
    if (fstat(file_.get(), &status) != 0) throw error_from_errno(name_, "open");
    if (S_ISDIR(status.st_mode)) throw Error(name_ + ": cannot read: Is a directory");
    may_block_ = !S_ISREG(status.st_mode);
    if (S_ISFIFO(status.st_mode)) enlarge_pipe(file_.get());
  }

 private:
  std::size_t fetch(std::span<char> buffer) override {
    while (true) {
      if (may_block_) wait_until_readable();
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR && errno != EAGAIN) throw error_from_errno(name_, "read");
    }
  }

  // A fifo that has not had a writer yet reads as empty, but does not poll as ready.
  void wait_until_readable() {
    constexpr int kTickMilliseconds = 100;
    pollfd request{file_.get(), POLLIN, 0};
    for (int patience = 0; poll(&request, 1, patience) <= 0; patience = kTickMilliseconds) {
      throw_if_stop_requested();
      if (on_wait_) on_wait_();
    }
  }

  Descriptor file_;
  std::string name_;
  const std::function<void()>& on_wait_;
  bool may_block_ = true;
};

}  // namespace

std::size_t Source::read(std::span<char> buffer) {
  if (taken_ < ahead_.size()) {
    const std::size_t count = ahead_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += count;
    return count;
  }
  if (ended_ || buffer.empty()) return 0;
  const std::size_t count = fetch(buffer);
  ended_ = count == 0;
  return count;
}

std::string_view Source::peek(std::size_t count) {
  while (ahead_.size() - taken_ < count && !ended_) {
    ahead_.erase(0, std::exchange(taken_, 0));
    std::array<char, 4096> block;
    const std::size_t fetched = fetch(block);
    ahead_.append(block.data(), fetched);
    ended_ = fetched == 0;
  }
  return std::string_view(ahead_).substr(taken_, count);
}

bool Source::starts_with(std::string_view prefix) {
  for (std::size_t length = 1; length <= prefix.size(); ++length) {
    if (peek(length) != prefix.substr(0, length)) return false;
  }
  return true;
}

std::unique_ptr<Source> open_source(const std::string& path, const std::string& name,
                                    const std::function<void()>& on_wait) {
  const auto inherited = path == "-" ? STDIN_FILENO : inherited_descriptor(path);
  Descriptor file =
      inherited ? Descriptor::duplicate(*inherited)
                : Descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  if (!file) throw error_from_errno(name, "open");
  return std::make_unique<FileSource>(std::move(file), name, on_wait);
}

std::unique_ptr<Source> string_source(std::string bytes) {
  return std::make_unique<StringSource>(std::move(bytes));
}

}  // namespace bddstream::detail
