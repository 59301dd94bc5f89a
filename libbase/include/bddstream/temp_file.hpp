#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace bddstream {

/// Where every later TempFile of the current Context goes. The default is TMPDIR, or else /tmp; but
/// if that folder is held in memory, as a tmpfs is, and /var/tmp is on a disk, it is /var/tmp.
void set_temp_directory(std::string directory);
std::string temp_directory();

/// Caps the sizes of the current Context's temporary files, added up.
void set_disk_limit(std::uint64_t bytes);

/// Scratch space on disk. The file has no name, so nothing outlives the process. Failures throw
/// Error. Reads and writes of different ranges may run in parallel.
///
/// In a folder that is held in memory, the file is charged to the memory budget. After a fork, each
/// process takes a copy of its own before it first writes.
class TempFile {
 public:
  TempFile();
  TempFile(TempFile&& other) noexcept;
  TempFile& operator=(TempFile&& other) noexcept;
  ~TempFile();

  /// Fills `buffer`. Bytes that were never written read as zero.
  void read_at(std::uint64_t offset, std::span<char> buffer) const;

  /// Throws Stopped where the file would pass the cap, or all but fill its file system.
  void write_at(std::uint64_t offset, std::span<const char> bytes);

  /// Gives the disk space back, and makes the size 0.
  void clear();

  /// One past the last byte written.
  [[nodiscard]] std::uint64_t size() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace bddstream
