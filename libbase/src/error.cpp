#include "bddstream/error.hpp"

#include <cerrno>
#include <cstring>

namespace bddstream {

Error error_at_line(std::string_view file, std::uint64_t line, std::string_view cause) {
  return Error{std::string(file) + ":" + std::to_string(line) + ": " + std::string(cause)};
}

Error error_at_column(std::string_view file, std::uint64_t line, std::uint64_t column,
                      std::string_view cause) {
  return error_at_line(std::string(file) + ":" + std::to_string(line), column, cause);
}

Error error_at_byte(std::string_view file, std::uint64_t offset, std::string_view cause) {
  return Error{std::string(file) + ": byte " + std::to_string(offset) + ": " + std::string(cause)};
}

Error error_from_errno(std::string_view file, std::string_view action) {
  const char* cause = std::strerror(errno);
  return Error{std::string(file) + ": cannot " + std::string(action) + ": " + cause};
}

std::string over_limit(std::uint64_t most, std::string_view things) {
  return "more than the limit of " + std::to_string(most) + " " + std::string(things);
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string shown = "'";
  for (const unsigned char c : text.substr(0, kLongest)) {
    if (c < ' ' || c == 0x7f) {
      shown += {'\\', 'x', kHex[c >> 4], kHex[c & 15]};
    } else {
      shown += static_cast<char>(c);
    }
  }
  return shown + (text.size() > kLongest ? "...'" : "'");
}

}  // namespace bddstream
