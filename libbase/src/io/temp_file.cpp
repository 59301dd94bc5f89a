#include "bddstream/temp_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "bddstream/error.hpp"

namespace bddstream {
namespace {

std::string& chosen_temp_directory() {
  static std::string directory;
  return directory;
}

Error temp_file_error(const std::string& verb) {
  const int cause = errno;
  const std::string action = verb + " a temporary file";
  const std::string directory = temp_directory();
  errno = cause;
  return Error{std::string(error_from_errno(directory, action).what()) +
               "; name another folder with --tmpdir or TMPDIR"};
}

}  // namespace

void set_temp_directory(std::string directory) {
  chosen_temp_directory() = std::move(directory);
}

std::string temp_directory() {
  if (!chosen_temp_directory().empty()) return chosen_temp_directory();
  const char* variable = std::getenv("TMPDIR");
  return variable != nullptr && *variable != '\0' ? variable : "/tmp";
}

TempFile::TempFile() {
  const std::string directory = temp_directory();
  descriptor_ = open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor_ >= 0) return;
  std::string path = directory + "/bddstream-XXXXXX";
  descriptor_ = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor_ < 0) throw temp_file_error("create");
  unlink(path.c_str());
}

TempFile::TempFile(TempFile&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

TempFile& TempFile::operator=(TempFile&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

TempFile::~TempFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void TempFile::read_at(std::uint64_t offset, std::span<char> buffer) const {
  while (!buffer.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(
        pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset)));
    if (count < 0) throw temp_file_error("read");
    if (count == 0) return std::fill(buffer.begin(), buffer.end(), '\0');
    offset += count;
    buffer = buffer.subspan(count);
  }
}

void TempFile::write_at(std::uint64_t offset, std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)));
    if (count < 0) throw temp_file_error("write");
    offset += count;
    bytes = bytes.subspan(count);
  }
}

void TempFile::clear() {
  if (ftruncate(descriptor_, 0) != 0) throw temp_file_error("empty");
}

std::uint64_t TempFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) throw temp_file_error("measure");
  return static_cast<std::uint64_t>(status.st_size);
}

}  // namespace bddstream
