#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "bddstream/temp_file.hpp"

namespace bddstream::tools {

/// The bytes of a stream that some reader has yet to take: the newest in memory, the rest on disk.
/// The disk holds at most twice the greatest lag, however long the stream is.
class Backlog {
 public:
  static constexpr std::size_t kMemoryBytes = 1 << 20;

  /// Appends at most kMemoryBytes. No reader will ask for anything before `oldest_wanted`.
  void append(std::string_view bytes, std::uint64_t oldest_wanted);

  /// Copies bytes from `offset`, which is before end(), and returns how many: at least one.
  std::size_t read(std::uint64_t offset, std::span<char> buffer) const;

  [[nodiscard]] std::uint64_t end() const { return end_; }

 private:
  struct Spool {
    TempFile file;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
  };

  void spool(std::uint64_t from, std::uint64_t to);

  std::vector<char> ring_ = std::vector<char>(kMemoryBytes);
  std::uint64_t end_ = 0;

  // At most two, oldest first. Only the last grows, so the first is dropped once it has been read.
  std::vector<Spool> spools_;
};

}  // namespace bddstream::tools
