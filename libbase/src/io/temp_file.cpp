#include "bddstream/temp_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "../context_state.hpp"
#include "../tuning.hpp"
#include "bddstream/detail/descriptor.hpp"
#include "bddstream/error.hpp"

namespace bddstream {
namespace {

Error temp_file_error(const std::string& directory, std::string_view action) {
  return Error{std::string(error_from_errno(directory, action).what()) +
               "; name another folder with --tmpdir or TMPDIR"};
}

detail::Descriptor open_unnamed(const std::string& directory) {
  detail::Descriptor file(
      open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (file) return file;
  std::string path = directory + "/bddstream-XXXXXX";
  file = detail::Descriptor(mkostemp(path.data(), O_CLOEXEC));
  if (!file) throw temp_file_error(directory, "create a temporary file");
  unlink(path.c_str());
  return file;
}

bool is_held_in_memory(const std::string& directory) {
  struct statfs system {};
  return statfs(directory.c_str(), &system) == 0 &&
         (system.f_type == TMPFS_MAGIC || system.f_type == RAMFS_MAGIC);
}

std::string default_temp_directory() {
  constexpr const char* kOnDisk = "/var/tmp";
  const char* variable = std::getenv("TMPDIR");
  std::string usual = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  const bool prefers_disk =
      is_held_in_memory(usual) && !is_held_in_memory(kOnDisk) && access(kOnDisk, W_OK | X_OK) == 0;
  return prefers_disk ? kOnDisk : usual;
}

/// A number that changes at each fork, in both the parent and the child.
std::uint64_t forks_so_far() {
  static constinit std::atomic<std::uint64_t> forks{0};
  constexpr auto kCount = [] { ++forks; };
  [[maybe_unused]] static const int registered = pthread_atfork(nullptr, kCount, kCount);
  return forks;
}

/// Leaves holes as holes. Returns false, with errno set, if it fails.
bool copy_contents(int from, int to) {
  for (off_t next = 0; (next = lseek(from, next, SEEK_DATA)) >= 0;) {
    const off_t end = lseek(from, next, SEEK_HOLE);
    for (off_t written = next; next < end;) {
      if (TEMP_FAILURE_RETRY(copy_file_range(from, &next, to, &written, end - next, 0)) <= 0) {
        return false;
      }
    }
  }
  return errno == ENXIO;
}

}  // namespace

void set_temp_directory(std::string directory) {
  detail::ContextState& context = detail::ContextState::current();
  const std::lock_guard lock(context.mutex);
  context.temp_directory = std::move(directory);
}

std::string temp_directory() {
  detail::ContextState& context = detail::ContextState::current();
  const std::lock_guard lock(context.mutex);
  return context.temp_directory.empty() ? default_temp_directory() : context.temp_directory;
}

void set_disk_limit(std::uint64_t bytes) {
  detail::ContextState::current().disk_limit = bytes;
}

/// The file, and its charge to the context that made it. It is charged for its size, holes and all.
class TempFile::State {
 public:
  ~State() { discharge(); }

  [[nodiscard]] int descriptor() const { return file_.get(); }
  [[nodiscard]] Error error(std::string_view action) const {
    return temp_file_error(directory_, action);
  }

  void charge_up_to(std::uint64_t end) {
    if (end <= charged_.load(std::memory_order_relaxed)) return;
    const std::lock_guard lock(mutex_);
    if (end <= charged_) return;
    if (would_fill_disk(end - charged_) || !charge(end - charged_)) {
      throw Stopped(StopReason::disk_limit);
    }
    charged_ = end;
  }

  void discharge() {
    const std::uint64_t bytes = charged_.exchange(0);
    context_->disk_used -= bytes;
    if (is_in_memory_) context_->memory.give_back(bytes, kPinned);
  }

  /// After a fork, the other process still reads the file as it was. So nobody writes to that file
  /// again: each process puts a copy in its place, under the same descriptor.
  void stop_sharing(bool keeps_contents) {
    const std::uint64_t forks = forks_so_far();
    if (forks_seen_ == forks) return;
    const std::lock_guard lock(mutex_);
    if (forks_seen_ == forks) return;
    const detail::Descriptor copy = open_unnamed(directory_);
    if ((keeps_contents && !copy_contents(descriptor(), copy.get())) ||
        dup3(copy.get(), descriptor(), O_CLOEXEC) < 0) {
      fail_to("copy a temporary file after a fork");
    }
    forks_seen_ = forks;
  }

  [[noreturn]] void fail_to(std::string_view action) const {
    if (errno == ENOSPC || errno == EDQUOT) throw Stopped(StopReason::disk_limit);
    throw error(action);
  }

 private:
  static constexpr auto kPinned = detail::MemoryAccount::Kind::pinned;

  [[nodiscard]] bool charge(std::uint64_t growth) {
    const std::uint64_t total = context_->disk_used += growth;
    const bool is_allowed = total <= context_->disk_limit;
    if (is_allowed && (!is_in_memory_ || charge_memory(growth, total))) return true;
    context_->files_filled_memory = is_allowed;
    context_->disk_used -= growth;
    return false;
  }

  /// Files must not take the memory that a job has planned on, so they get what lies beside it.
  [[nodiscard]] bool charge_memory(std::uint64_t growth, std::uint64_t total) {
    detail::MemoryAccount& memory = context_->memory;
    const std::size_t room =
        memory.limit() == budget::kUnlimited
            ? share::kCeiling.bytes()
            : std::max(memory.ceiling() - memory.limit(), share::kFilesInMemory.of(memory.limit()));
    return total <= room && memory.take(growth, kPinned);
  }

  [[nodiscard]] bool would_fill_disk(std::uint64_t growth) const {
    constexpr std::uint64_t kInterval = tuning::kDiskCheckInterval;
    if (context_->disk_used % kInterval + growth < kInterval) return false;
    struct statvfs space {};
    // Some file systems report no blocks at all.
    if (fstatvfs(descriptor(), &space) != 0 || space.f_blocks == 0) return false;
    const std::uint64_t reserve =
        std::min<std::uint64_t>(tuning::kDiskReserve, space.f_blocks / 8 * space.f_frsize);
    return space.f_bavail * space.f_frsize < reserve + std::min(growth, tuning::kDiskReserve);
  }

  std::shared_ptr<detail::ContextState> context_ = detail::ContextState::current().share();
  std::string directory_ = temp_directory();
  detail::Descriptor file_ = open_unnamed(directory_);
  bool is_in_memory_ = is_held_in_memory(directory_);
  std::mutex mutex_;  // Held to change what follows.
  std::atomic<std::uint64_t> forks_seen_{forks_so_far()};
  std::atomic<std::uint64_t> charged_{0};
};

TempFile::TempFile() : state_(std::make_unique<State>()) {}
TempFile::TempFile(TempFile&& other) noexcept = default;
TempFile& TempFile::operator=(TempFile&& other) noexcept = default;
TempFile::~TempFile() = default;

void TempFile::read_at(std::uint64_t offset, std::span<char> buffer) const {
  while (!buffer.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(
        pread(state_->descriptor(), buffer.data(), buffer.size(), static_cast<off_t>(offset)));
    if (count < 0) throw state_->error("read a temporary file");
    if (count == 0) return std::fill(buffer.begin(), buffer.end(), '\0');
    offset += count;
    buffer = buffer.subspan(count);
  }
}

void TempFile::write_at(std::uint64_t offset, std::span<const char> bytes) {
  state_->stop_sharing(/*keeps_contents=*/true);
  state_->charge_up_to(offset + bytes.size());
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(
        pwrite(state_->descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset)));
    if (count < 0) state_->fail_to("write a temporary file");
    offset += count;
    bytes = bytes.subspan(count);
  }
}

void TempFile::clear() {
  state_->stop_sharing(/*keeps_contents=*/false);
  if (ftruncate(state_->descriptor(), 0) != 0) throw state_->error("empty a temporary file");
  state_->discharge();
}

std::uint64_t TempFile::size() const {
  struct stat status {};
  if (fstat(state_->descriptor(), &status) != 0) throw state_->error("measure a temporary file");
  return static_cast<std::uint64_t>(status.st_size);
}

}  // namespace bddstream
