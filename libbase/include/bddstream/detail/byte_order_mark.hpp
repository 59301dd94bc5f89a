#pragma once

// Some editors start a text file with a mark that shows its encoding. Both of these take the first
// bytes of a file.

#include <string_view>

namespace bddstream::detail {

/// `start` without the mark of UTF-8, if it has one.
constexpr std::string_view without_byte_order_mark(std::string_view start) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  return start.substr(start.starts_with(kMark) ? kMark.size() : 0);
}

constexpr bool has_utf16_mark(std::string_view start) {
  return start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF");
}

}  // namespace bddstream::detail
