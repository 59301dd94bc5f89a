#include "staged_file.hpp"

#include <fcntl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdio>

#include "bddstream/output.hpp"

namespace bddstream::detail {
namespace {

/// The hidden names in use, where a signal handler can find them.
std::array<std::atomic<const char*>, 256> hidden_names;

/// With its final slash; empty for the current folder.
std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

std::string follow_links(const std::string& name) {
  constexpr int kMostLinks = 40;
  std::string path = name;
  std::array<char, PATH_MAX> link;
  for (int followed = 0; followed < kMostLinks; ++followed) {
    const ssize_t length = readlink(path.c_str(), link.data(), link.size());
    if (length <= 0) return path;
    path = (link[0] == '/' ? "" : folder_of(path)).append(link.data(), length);
  }
  errno = ELOOP;
  throw error_from_errno(name, "create");
}

}  // namespace

/// A name that no other process or host will pick. Whatever has it is removed with this object.
class StagedFile::HiddenName {
 public:
  explicit HiddenName(const std::string& target) {
    std::uint64_t salt = 0;
    if (getrandom(&salt, sizeof salt, 0) < 0) throw error_from_errno(target, "create");
    path_ = folder_of(target) + ".bddstream-" + std::to_string(salt) + ".tmp";
    for (auto& slot : hidden_names) {
      const char* vacant = nullptr;
      if (!slot.compare_exchange_strong(vacant, path_.c_str())) continue;
      slot_ = &slot;
      break;
    }
  }
  HiddenName(const HiddenName&) = delete;
  HiddenName& operator=(const HiddenName&) = delete;
  ~HiddenName() {
    unlink(path_.c_str());
    if (slot_ != nullptr) *slot_ = nullptr;
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::atomic<const char*>* slot_ = nullptr;
};

StagedFile::StagedFile(std::string name) : name_(std::move(name)), target_(follow_links(name_)) {
  struct stat old {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  if (replaces ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) {
    throw error_from_errno(name_, "write");
  }
  constexpr mode_t kNewFileMode = 0666;
  // An unnamed file can be given its name only through /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    file_ = Descriptor(open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode));
  }
  if (!file_) {
    hidden_ = std::make_unique<HiddenName>(target_);
    file_ = Descriptor(
        open(hidden_->path().c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode));
  }
  if (!file_) throw error_from_errno(name_, "create");
  if (replaces) fchmod(file_.get(), old.st_mode & ACCESSPERMS);
}

StagedFile::~StagedFile() = default;

std::string StagedFile::folder() const {
  return folder_of(target_) + ".";
}

void StagedFile::sync() {
  if (fdatasync(get()) != 0 && errno != EINVAL) throw error_from_errno(name_, "write");
  // A network file system may report a full disk only on close, of any copy of the descriptor.
  if (close(Descriptor::duplicate(get()).release()) != 0) throw error_from_errno(name_, "write");
}

void StagedFile::publish() {
  if (!hidden_ && !link_as(target_)) {  // A link cannot replace a file, but a rename can.
    hidden_ = std::make_unique<HiddenName>(target_);
    if (!link_as(hidden_->path())) throw error_from_errno(name_, "create");
  }
  if (hidden_ && std::rename(hidden_->path().c_str(), target_.c_str()) != 0) {
    throw error_from_errno(name_, "create");
  }
  hidden_.reset();
  file_ = {};
}

bool StagedFile::link_as(const std::string& path) const {
  const std::string self = "/proc/self/fd/" + std::to_string(get());
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace bddstream::detail

void bddstream::remove_unfinished_outputs() noexcept {
  for (const auto& slot : detail::hidden_names) {
    if (const char* path = slot) unlink(path);
  }
}
