#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "bddstream/error.hpp"
#include "bddstream/input.hpp"

namespace bddstream {

/// The lines of a text file as people save it: LF, CRLF or CR line ends, a UTF-8 byte-order mark,
/// no last line end. UTF-16 is refused by name.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{64} << 20;

  explicit LineReader(Input& input);

  /// The next line without its end, valid until the next call; nothing at the end of the input.
  std::optional<std::string_view> next();

  /// The number, from 1, of the line last returned.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return input_.name(); }

  /// An error at the line last returned.
  [[nodiscard]] Error error(std::string_view cause) const;

 private:
  bool refill();

  Input& input_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::uint64_t line_ = 0;
  bool after_return_ = false;
};

}  // namespace bddstream
