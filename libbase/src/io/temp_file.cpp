#include "bddstream/temp_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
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

}  // namespace

void set_temp_directory(std::string directory) {
  detail::ContextState& context = detail::ContextState::current();
  const std::lock_guard lock(context.mutex);
  context.temp_directory = std::move(directory);
}

std::string temp_directory() {
  detail::ContextState& context = detail::ContextState::current();
  const std::lock_guard lock(context.mutex);
  if (!context.temp_directory.empty()) return context.temp_directory;
  const char* variable = std::getenv("TMPDIR");
  return variable != nullptr && *variable != '\0' ? variable : "/tmp";
}

void set_disk_limit(std::uint64_t bytes) {
  detail::ContextState::current().disk.limit = bytes;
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
    const std::lock_guard lock(growing_);
    if (end <= charged_) return;
    const std::uint64_t growth = end - charged_;
    if (would_fill_disk(growth) || !context_->disk.take(growth)) {
      throw Stopped(StopReason::disk_limit);
    }
    charged_ = end;
  }

  void discharge() { context_->disk.give_back(charged_.exchange(0)); }

 private:
  [[nodiscard]] bool would_fill_disk(std::uint64_t growth) const {
    constexpr std::uint64_t kInterval = tuning::kDiskCheckInterval;
    if (context_->disk.used % kInterval + growth < kInterval) return false;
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
  std::mutex growing_;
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
  state_->charge_up_to(offset + bytes.size());
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(
        pwrite(state_->descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset)));
    if (count < 0 && (errno == ENOSPC || errno == EDQUOT)) throw Stopped(StopReason::disk_limit);
    if (count < 0) throw state_->error("write a temporary file");
    offset += count;
    bytes = bytes.subspan(count);
  }
}

void TempFile::clear() {
  if (ftruncate(state_->descriptor(), 0) != 0) throw state_->error("empty a temporary file");
  state_->discharge();
}

std::uint64_t TempFile::size() const {
  struct stat status {};
  if (fstat(state_->descriptor(), &status) != 0) throw state_->error("measure a temporary file");
  return static_cast<std::uint64_t>(status.st_size);
}

}  // namespace bddstream
