#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace bddstream::detail {

/// One layer under an Input: a file, a string, or a decompressor over another Source.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Waits for at least one byte, and returns how many it read: 0 only at the end.
  std::size_t read(std::span<char> buffer);

  /// The next `count` bytes, or all that are left if fewer.
  std::string_view peek(std::size_t count);

  /// Reads only as far as the bytes agree, so that a slow pipe is not waited on for nothing.
  bool starts_with(std::string_view prefix);

 protected:
  Source(std::string bytes, bool ended) : ahead_(std::move(bytes)), ended_(ended) {}

 private:
  virtual std::size_t fetch(std::span<char> buffer) = 0;

  std::string ahead_;  ///< Peeked bytes, of which the first taken_ have since been read.
  std::size_t taken_ = 0;
  bool ended_ = false;
};

/// `name` is for messages. `on_wait` may be empty or be set later, and must outlive the Source.
std::unique_ptr<Source> open_source(const std::string& path, const std::string& name,
                                    const std::function<void()>& on_wait);

std::unique_ptr<Source> string_source(std::string bytes);

/// Puts a decompressor over `source` if its first bytes call for one.
void unpack_if_compressed(std::unique_ptr<Source>& source, const std::string& name);

}  // namespace bddstream::detail
